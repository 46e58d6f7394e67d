// Writes the answer to a question where the question says that it goes.
import { type Files, freePath, isCsv, scriptName, textOf, withChanges } from "../keep/files";
import type { Question } from "../program/messages";
import { parseCsv, records, withRecord } from "./csv";
import {
  appendEntry,
  asTable,
  changeList,
  entriesOf,
  nameIn,
  optionsOf,
  setInTable,
  stringIn,
  withOption,
} from "./inventory_script";
import { literal } from "./lua_table";
import { parsePlace, plainPath } from "./place";
import { valueFor, withValue } from "./settings";

const aliasTable = "fuel-names.csv";

/** The entry of `data` that a question is about, if it is sure to be that one. */
function entryOf(source: string, { into, file = "" }: Question): number {
  const entries = entriesOf(source, "data");
  const isAbout = (text: string) => {
    const name = plainPath(nameIn(text) ?? "\0").replace(/\/$/, "");
    return name === file || name === "." || file.startsWith(`${name}/`);
  };
  const counted = entries.filter(({ isOff }) => !isOff)[(into.entry ?? 0) - 1];
  const entry = counted && isAbout(counted.text) ? counted : entries.find(({ text, isOff }) => !isOff && isAbout(text));
  if (!entry) throw new Error(`the page cannot find ${file} under "data" in inventory.lua; edit that file instead`);
  return entries.indexOf(entry);
}

function withOptions(files: Files, question: Question, options: [string, string][]): Files {
  const source = textOf(files, scriptName);
  const at = entryOf(source, question);
  const changed = (text: string) => options.reduce((entry, [key, value]) => withOption(entry, key, value), text);
  const script = changeList(source, "data", (entries) =>
    entries.map((entry, i) => (i === at ? { ...entry, text: changed(entry.text) } : entry)),
  );
  return withChanges(files, [[scriptName, script]]);
}

function withRow(files: Files, path: string, record: Record<string, string>, line?: number): Files {
  if (!isCsv(path))
    throw new Error(`the page can change CSV files only; change ${path} in your spreadsheet, and add it again`);
  return withChanges(files, [[path, withRecord(textOf(files, path), record, line)]]);
}

/** A fuel has one row, with all its other names. */
function withAlias(files: Files, question: Question, value: string): Files {
  const { name = value, group = "", kind = "" } = question.choices.find((choice) => choice.value === value) ?? {};
  const source = textOf(files, scriptName);
  const table = textOf(files, aliasTable);
  const at = records(table).findIndex((row) => row.fuel === value);
  const aliases = [records(table)[at]?.aliases, question.label].filter(Boolean).join(";");
  const line = at < 0 ? undefined : parseCsv(table).rows[at + 1]?.line;
  const isListed = entriesOf(source, "data").some(({ text }) => plainPath(nameIn(text) ?? "") === aliasTable);
  const listed = isListed
    ? files
    : withChanges(files, [[scriptName, appendEntry(source, "data", literal(aliasTable))]]);
  return withRow(listed, aliasTable, { fuel: value, name, group, kind, aliases }, line);
}

function withMappedLabel(files: Files, question: Question, key: string, record: Record<string, string>): Files {
  const source = textOf(files, scriptName);
  const entry = entriesOf(source, "data")[entryOf(source, question)];
  const named = stringIn(optionsOf(entry?.text ?? "").get(key));
  const path = named === undefined ? freePath(files, `${key}.csv`) : plainPath(named);
  return withRow(named === undefined ? withOptions(files, question, [[key, literal(path)]]) : files, path, record);
}

export function withAnswer(files: Files, question: Question, value: string): Files {
  const { asks, label = "", into } = question;
  const { key = asks, row, place } = into;
  if (place !== undefined) {
    const { file, line } = parsePlace(place);
    return withRow(files, file, { [asks]: value }, line);
  }
  if (asks === "units")
    return withChanges(files, [[scriptName, setInTable(textOf(files, scriptName), key, label, literal(value))]]);
  if (row && into.entry === undefined) return withAlias(files, question, value);
  if (row) return withMappedLabel(files, question, key, { ...row, [asks]: value });
  return withOptions(files, question, [[key, valueFor(key, value)]]);
}

/** Takes over what `init --from` drafted for one file: its mapping, and the options of its entry. */
export function withDraft(files: Files, question: Question, draftedScript: string, mapping: Uint8Array): Files {
  const path = freePath(files, "mapping.csv");
  const options = optionsOf(entriesOf(draftedScript, "data")[0]?.text ?? "");
  options.delete("");
  options.set("mapping", literal(path));
  return withOptions(withChanges(files, [[path, mapping]]), question, [...options]);
}

export function withoutFile(files: Files, question: Question): Files {
  const source = textOf(files, scriptName);
  const at = entryOf(source, question);
  if (plainPath(nameIn(entriesOf(source, "data")[at]?.text ?? "") ?? "") !== question.file)
    throw new Error("the inventory reads its whole folder; remove the file under Files");
  return withChanges(files, [
    [scriptName, changeList(source, "data", (entries) => entries.filter((_, i) => i !== at))],
  ]);
}

/** An option of an entry of `data` that the page may have asked for. */
export interface GivenAnswer {
  at: number;
  file: string;
  key: string;
  written: string;
}

const askedOptions = ["country", "year", "unit", "sheet", "decimal"];

/** None if `data` is not a plain list. */
export function answersIn(source: string): GivenAnswer[] {
  try {
    return entriesOf(source, "data").flatMap(({ text, isOff }, at) => {
      const file = isOff ? undefined : nameIn(text);
      const given = file ? [...optionsOf(text)].filter(([key]) => askedOptions.includes(key)) : [];
      return given.map(([key, written]) => ({ at, file: plainPath(file ?? ""), key, written }));
    });
  } catch {
    return [];
  }
}

/** An empty one is taken back, so that it is asked again. */
export function withChangedAnswer(source: string, { at, key }: GivenAnswer, value: string): string {
  const changed = (text: string) => {
    const entry = asTable(text);
    return withValue(entry.source, entry.table, key, value);
  };
  return changeList(source, "data", (entries) =>
    entries.map((entry, i) => (i === at ? { ...entry, text: changed(entry.text) } : entry)),
  );
}
