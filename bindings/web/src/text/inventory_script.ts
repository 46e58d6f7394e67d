// Reads and changes the lists of inventory.lua, such as `data` and `adjust`. Its comments stay with their entries.
import {
  type Table,
  fieldOf,
  indentAt,
  lineEndOf,
  literal,
  setField,
  splice,
  tableAt,
  tableIn,
  textIn,
  tokensOf,
  valueOf,
} from "./lua_table";

export interface Entry {
  /** As it is written, such as `{ "bunkers", data = "bunkers.csv" }`. */
  text: string;
  /** It stands in a comment, so that no run sees it. */
  isOff?: boolean;
  above?: string[];
  beside?: string;
}

const switchedOff = /^--\[(=*)\[off ([^]*), \]\1\]$/;

export function unreadable(what: string): Error {
  return new Error(
    `${what} in inventory.lua is not written out plainly, so the page cannot change it; edit that file instead`,
  );
}

export function inventoryIn(source: string): Table {
  const tokens = tokensOf(source).filter(({ kind }) => kind !== "comment");
  const braces = tokens.flatMap((token, i) => {
    const brace = tokens[tokens[i + 1]?.text === "(" ? i + 2 : i + 1];
    return token.text === "inventory" && tokens[i - 1]?.text === "." && brace?.text === "{" ? [brace.start] : [];
  });
  const table = braces.length === 1 && braces[0] !== undefined ? tableAt(source, braces[0]) : undefined;
  if (!table) throw unreadable("the inventory");
  return table;
}

function entriesIn(source: string, table: Table): { entries: Entry[]; below: string[] } {
  const entries: Entry[] = [];
  let above: string[] = [];
  let end = table.start;
  for (const part of [...table.fields, ...table.comments].sort((a, b) => a.start - b.start)) {
    const text = source.slice(part.start, part.end);
    const isComment = "kind" in part;
    const off = isComment ? switchedOff.exec(text)?.[2] : undefined;
    const last = entries.at(-1);
    if (!isComment || off !== undefined) {
      entries.push({ text: off ?? text, isOff: isComment, above });
      above = [];
    } else if (last && above.length === 0 && !last.beside && !source.slice(end, part.start).includes("\n")) {
      last.beside = text;
    } else {
      above.push(text);
    }
    end = part.end;
  }
  return { entries, below: above };
}

/** A list may also be written as its only entry. */
function readList(source: string, key: string): { entries: Entry[]; below: string[] } {
  const field = fieldOf(inventoryIn(source), key);
  if (!field) return { entries: [], below: [] };
  const table = tableIn(source, field);
  if (table?.fields.every((each) => each.key === undefined)) return entriesIn(source, table);
  const isOne =
    table ??
    (field.tokens[0]?.text === "function" || (field.tokens.length === 1 && field.tokens[0]?.kind === "string"));
  if (!isOne) throw unreadable(`"${key}"`);
  return { entries: [{ text: valueOf(source, field) }], below: [] };
}

export const entriesOf = (source: string, key: string) => readList(source, key).entries;

function linesOf({ text, isOff, above = [], beside }: Entry): string[] {
  let level = "";
  while (text.includes(`]${level}]`)) level += "=";
  return [...above, (isOff ? `--[${level}[off ${text}, ]${level}]` : `${text},`) + (beside ? ` ${beside}` : "")];
}

export function changeList(source: string, key: string, change: (entries: Entry[]) => Entry[]): string {
  const { entries, below } = readList(source, key);
  const listed = setField(source, inventoryIn(source), key, "{}");
  const table = inventoryIn(listed);
  const margin = lineEndOf(source) + indentAt(listed, fieldOf(table, key)?.start ?? 0);
  const lines = [...change(entries).flatMap(linesOf), ...below];
  return lines.length > 0
    ? setField(listed, table, key, `{${lines.map((line) => `${margin}  ${line}`).join("")}${margin}}`)
    : listed;
}

export const appendEntry = (source: string, key: string, text: string) =>
  changeList(source, key, (entries) => [...entries, { text }]);

export function asTable(text: string): { source: string; table: Table } {
  const source = text.startsWith("{") ? text : `{ ${text} }`;
  const table = tableAt(source, 0);
  if (table?.end !== source.length) throw unreadable("an entry");
  return { source, table };
}

/** An entry's options, each as it is written. What it names has the key "". */
export function optionsOf(text: string): Map<string, string> {
  const { source, table } = asTable(text);
  return new Map(table.fields.map((field) => [field.key ?? "", valueOf(source, field)]));
}

/** A value's text, if it is one string. */
export function stringIn(value: string | undefined): string | undefined {
  const tokens = tokensOf(value ?? "");
  return tokens.length === 1 ? textIn(tokens[0]) : undefined;
}

/** The file or shipped script that an entry names. */
export function nameIn(text: string): string | undefined {
  const [first, second, third] = tokensOf(text).filter(({ kind }) => kind !== "comment");
  return first?.text === "{"
    ? /^[,;}]$/.test(third?.text ?? "")
      ? textIn(second)
      : undefined
    : second
      ? undefined
      : textIn(first);
}

export function withOption(text: string, key: string, value: string): string {
  const { source, table } = asTable(text);
  return setField(source, table, key, value);
}

/** Whether some text is one entry of a list, with no comment at its ends that would swallow what follows. */
export function isOneEntry(text: string): boolean {
  const table = tableAt(`{${text}}`, 0);
  const [field] = table?.fields ?? [];
  return (
    table?.end === text.length + 2 && field?.key === undefined && field?.start === 1 && field.end === text.length + 1
  );
}

/** Sets a field of a table such as `units`. */
export function setInTable(source: string, key: string, inner: string, value: string): string {
  const field = fieldOf(inventoryIn(source), key);
  const old = field ? valueOf(source, field) : "{}";
  if (!old.startsWith("{")) throw unreadable(`"${key}"`);
  const text = withOption(old, inner, value);
  return field
    ? splice(source, field.end - old.length, field.end, text)
    : setField(source, inventoryIn(source), key, text);
}

/** A path as an inventory names it. A bare name could be taken for a shipped one. */
export const pathLiteral = (path: string) => literal(path.includes(".") ? path : `./${path}`);

export function newScript(data: string[]): string {
  return `local rc = require "refcarbon"

return rc.inventory {
  -- A later set beats an earlier one: add "my-factors.csv" after the defaults.
  factors = { "ipcc2006" },
  data = {
${data.map((path) => `    ${pathLiteral(path)},\n`).join("")}  },
}
`;
}
