// Finds the fields of a table in Lua source, so that one can be changed and all else stays as it was written.

export interface Token {
  kind: "comment" | "string" | "word" | "sign";
  text: string;
  start: number;
  end: number;
}

export interface Field {
  key?: string;
  /** Those of its value, without comments. */
  tokens: Token[];
  start: number;
  /** Of its value. */
  end: number;
  hasSeparator: boolean;
}

export interface Table {
  /** At its opening brace, and after its closing one. */
  start: number;
  end: number;
  fields: Field[];
  /** Those between its fields. */
  comments: Token[];
}

const pattern =
  /(--\[(=*)\[[^]*?\]\2\]|--[^\r\n]*)|(\[(=*)\[[^]*?\]\4\]|"(?:\\z\s*|\\\r\n|\\[^]|[^"\\\n])*"|'(?:\\z\s*|\\\r\n|\\[^]|[^'\\\n])*')|(\w+)|[=~<>]=|\S/g;
const opening = new Set(["{", "(", "[", "function", "if", "do", "repeat"]);
const closing = new Set(["}", ")", "]", "end", "until"]);

export function tokensOf(source: string): Token[] {
  return [...source.matchAll(pattern)].map((match) => ({
    kind: match[1] ? "comment" : match[3] ? "string" : match[5] ? "word" : "sign",
    text: match[0],
    start: match.index,
    end: match.index + match[0].length,
  }));
}

function fieldFrom(tokens: Token[], hasSeparator: boolean): Field[] {
  const [first, second] = tokens;
  const last = tokens.at(-1);
  if (!first || !last) return [];
  const isBracketed = first.text === "[" && tokens[2]?.text === "]" && tokens[3]?.text === "=";
  const key = isBracketed
    ? (textIn(second) ?? "")
    : first.kind === "word" && second?.text === "="
      ? first.text
      : undefined;
  const value = tokens.slice(isBracketed ? 4 : key === undefined ? 0 : 2);
  return [{ key, tokens: value, start: first.start, end: last.end, hasSeparator }];
}

/** The table whose opening brace is at a position; none if it is never closed. */
export function tableAt(source: string, start: number): Table | undefined {
  const table: Table = { start, end: start, fields: [], comments: [] };
  let field: Token[] = [];
  let depth = 0;
  for (const token of tokensOf(source).filter((each) => each.start > start)) {
    if (token.kind === "comment") {
      table.comments.push(token);
    } else if (depth === 0 && /^[,;}]$/.test(token.text)) {
      table.fields.push(...fieldFrom(field, token.text !== "}"));
      field = [];
      if (token.text !== "}") continue;
      const isInside = (comment: Token) =>
        table.fields.some((each) => comment.start > each.start && comment.start < each.end);
      return { ...table, end: token.end, comments: table.comments.filter((comment) => !isInside(comment)) };
    } else {
      depth += opening.has(token.text) ? 1 : closing.has(token.text) ? -1 : 0;
      field.push(token);
    }
  }
  return undefined;
}

/** Of two with one key, the later counts. */
export const fieldOf = (table: Table, key: string) => table.fields.findLast((field) => field.key === key);
export const valueOf = (source: string, field: Field) => source.slice(field.tokens[0]?.start ?? field.end, field.end);

/** A field's value, if that is a table and nothing more. */
export function tableIn(source: string, field: Field): Table | undefined {
  const [first] = field.tokens;
  const table = first?.text === "{" ? tableAt(source, first.start) : undefined;
  return table?.end === field.end ? table : undefined;
}

export function textIn(token: Token | undefined): string | undefined {
  if (token?.kind !== "string") return undefined;
  if (token.text.startsWith("[")) return token.text.replace(/^\[=*\[\r?\n?|\]=*\]$/g, "");
  return token.text
    .slice(1, -1)
    .replace(/\\(\d{1,3}|.)/g, (_, code: string) =>
      /\d/.test(code) ? String.fromCharCode(+code) : code === "n" ? "\n" : code,
    );
}

export function literal(value: string): string {
  const escape = (sign: string) =>
    sign === '"' || sign === "\\" ? `\\${sign}` : `\\${String(sign.charCodeAt(0)).padStart(3, "0")}`;
  return `"${value.replace(/["\\]|[^ -\u{10FFFF}]/gu, escape)}"`;
}

export function splice(source: string, start: number, end: number, text: string): string {
  return source.slice(0, start) + text + source.slice(end);
}

export function indentAt(source: string, position: number): string {
  return /^[ \t]*/.exec(source.slice(source.lastIndexOf("\n", position) + 1))?.[0] ?? "";
}

export const lineEndOf = (source: string) => (source.includes("\r\n") ? "\r\n" : "\n");

/** Gives a table's field a value, or adds it at the end. */
export function setField(source: string, table: Table, key: string, value: string): string {
  const old = fieldOf(table, key);
  if (old) return splice(source, old.tokens[0]?.start ?? old.end, old.end, value);
  const last = table.fields.at(-1);
  const field = `${/^[a-z_]\w*$/i.test(key) ? key : `[${literal(key)}]`} = ${value}`;
  const end = source.slice(0, table.end - 1).trimEnd().length;
  const isTall = source.slice(end, table.end).includes("\n");
  const indent =
    last && source.slice(table.start, last.start).includes("\n")
      ? indentAt(source, last.start)
      : `${indentAt(source, table.start)}  `;
  const added = isTall
    ? splice(source, end, end, `${lineEndOf(source)}${indent}${field},`)
    : splice(source, end, table.end - 1, ` ${field} `);
  return last && !last.hasSeparator ? splice(added, last.end, last.end, ",") : added;
}

/** Its line goes too, if nothing else is on it. */
export function removeField(source: string, table: Table, key: string): string {
  const field = fieldOf(table, key);
  if (!field) return source;
  const separator = tokensOf(source).find(({ start, kind }) => start >= field.end && kind !== "comment");
  const before = source.slice(0, field.start);
  const after = field.hasSeparator && separator ? splice(source, separator.start, separator.end, "") : source;
  const rest = after.slice(field.end);
  const isAlone = /\n[ \t]*$/.test(before) && /^[ \t]*\r?\n/.test(rest);
  const left = isAlone ? before.replace(/\r?\n[ \t]*$/, "") + rest : before + rest.replace(/^ +/, "");
  const shorter = tableAt(left, table.start);
  return shorter ? removeField(left, shorter, key) : left;
}
