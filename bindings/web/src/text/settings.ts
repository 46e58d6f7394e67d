// Reads and changes the fields of inventory.lua that hold one number or text. An empty one is not there.
import { changeList, entriesOf, inventoryIn, nameIn, stringIn, unreadable } from "./inventory_script";
import { type Table, fieldOf, literal, removeField, setField, tableIn, valueOf } from "./lua_table";

const isNumber = (text: string) => /^(0|[1-9]\d*)(\.\d+)?$/.test(text);
const numericKeys = ["year", "years", "base_year", "uncertainty", "approach", "trend"];

/** A sheet named 2019 stays text. */
export const valueFor = (key: string, text: string) =>
  numericKeys.includes(key) && isNumber(text) ? text : literal(text);

/** Undefined unless it is one number or string. */
export const plainValue = (written: string) => (isNumber(written) ? written : stringIn(written));

/** `path` is a key, or two with a point between them. */
export function settingIn(source: string, path: string): string | undefined {
  const [key = "", inner] = path.split(".");
  let field = fieldOf(inventoryIn(source), key);
  if (field && inner) {
    const table = tableIn(source, field);
    if (!table) return undefined;
    field = fieldOf(table, inner);
  }
  return field ? plainValue(valueOf(source, field)) : "";
}

export function withValue(source: string, table: Table, key: string, text: string): string {
  return text === "" ? removeField(source, table, key) : setField(source, table, key, valueFor(key, text));
}

export function withSetting(source: string, path: string, text: string): string {
  const [key = "", inner] = path.split(".");
  const inventory = inventoryIn(source);
  if (!inner) return withValue(source, inventory, key, text);
  const field = fieldOf(inventory, key);
  if (!field) return withSetting(setField(source, inventory, key, "{}"), path, text);
  const table = tableIn(source, field);
  if (!table) throw unreadable(`"${key}"`);
  const isEmptied = text === "" && table.comments.length === 0 && table.fields.every((each) => each.key === inner);
  return isEmptied ? removeField(source, inventory, key) : withValue(source, table, inner, text);
}

/** A path has a point or a slash. */
const isEdition = (entry: { text: string; isOff?: boolean }) =>
  !entry.isOff && /^(ipcc|us-epa-)[\w-]+$/.test(nameIn(entry.text) ?? "");

/** The shipped sets under `factors`; undefined if that is not a plain list. */
export function editionsIn(source: string): string[] | undefined {
  try {
    const names = entriesOf(source, "factors").flatMap((entry) => (isEdition(entry) ? (nameIn(entry.text) ?? []) : []));
    return names.length > 0 ? names : ["ipcc2006"];
  } catch {
    return undefined;
  }
}

/** They stand where the first shipped set stood, so the user's own keep their rank. */
export function withEditions(source: string, names: string[]): string {
  return changeList(source, "factors", (entries) => {
    const at = Math.max(entries.findIndex(isEdition), 0);
    const listed = names.map((name) => entries.find(({ text }) => nameIn(text) === name) ?? { text: literal(name) });
    const own = entries.filter((entry) => !isEdition(entry));
    return [...own.slice(0, at), ...listed.map((entry) => ({ ...entry, isOff: false })), ...own.slice(at)];
  });
}
