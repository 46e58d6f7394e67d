// Small CSV files, for editing. A row that is not changed keeps its bytes.

export interface Row {
  cells: string[];
  /** With its line end. */
  raw: string;
  line: number;
}

export interface Csv {
  /** A byte order mark, and Excel's line `sep=`. */
  head: string;
  delimiter: string;
  lineEnd: string;
  rows: Row[];
}

function split(text: string, delimiter: string, firstLine: number): Row[] {
  const cell = new RegExp(
    `(?: *"((?:[^"]|"")*)" *(?=[${delimiter}\\r\\n]|$)|([^${delimiter}\\r\\n]*))(${delimiter}|\\r\\n|\\r|\\n|$)`,
    "y",
  );
  const rows: Row[] = [];
  for (let start = 0, line = firstLine; start < text.length; start = cell.lastIndex) {
    const cells: string[] = [];
    let match;
    do {
      match = cell.exec(text);
      cells.push(match?.[1]?.replaceAll('""', '"') ?? match?.[2] ?? "");
    } while (match?.[3] === delimiter);
    const raw = text.slice(start, cell.lastIndex);
    rows.push({ cells, raw, line });
    line += raw.match(/\r\n|\r|\n/g)?.length ?? 0;
  }
  return rows;
}

/** The delimiter that gives the most rows of one width. A comma may be a decimal mark, so it loses a tie. */
function delimiterOf(text: string): string {
  const score = (delimiter: string) => {
    const widths = split(text.slice(0, 10_000), delimiter, 1).map(({ cells }) => cells.length);
    return Math.max(
      0,
      ...widths.filter((width) => width > 1).map((width) => widths.filter((other) => other === width).length),
    );
  };
  return ["\t", ";"].find((other) => score(other) > 0 && score(other) >= Math.max(score(","), score(";"))) ?? ",";
}

export function parseCsv(whole: string): Csv {
  const [head = "", stated] = /^\uFEFF?(?:sep=([,;\t])\r?\n)?/.exec(whole) ?? [];
  const text = whole.slice(head.length);
  const delimiter = stated ?? delimiterOf(text);
  return {
    head,
    delimiter,
    lineEnd: /\r\n|\r|\n/.exec(text)?.[0] ?? "\n",
    rows: split(text, delimiter, stated ? 2 : 1),
  };
}

/** What a spreadsheet puts on the clipboard. */
export const pastedCells = (text: string) => split(text, "\t", 1).map(({ cells }) => cells);

/** A spreadsheet would take it for a formula. refcarbon drops the mark that keeps it text. */
const looksLikeFormula = (text: string) => /^[=+@-]./.test(text) && !/^[+-][\d.,' ]*(e[+-]?\d*)?%?$/i.test(text);

export const shownCell = (text: string) =>
  text.startsWith("'") && looksLikeFormula(text.slice(1)) ? text.slice(1) : text;

function rowText(csv: Csv, cells: string[]): string {
  const quoted = (text: string) =>
    /["\r\n]/.test(text) || text.includes(csv.delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
  return cells.map((cell) => quoted(looksLikeFormula(cell) ? `'${cell}` : cell)).join(csv.delimiter) + csv.lineEnd;
}

/** The file's text with other rows: each an old one, or the cells of a new one. */
export function csvText(csv: Csv, rows: (Row | string[])[]): string {
  const text = (row: Row | string[], i: number) =>
    Array.isArray(row)
      ? rowText(csv, row)
      : /[\r\n]$/.test(row.raw) || i === rows.length - 1
        ? row.raw
        : row.raw + csv.lineEnd;
  return csv.head + rows.map(text).join("");
}

export function withCell(cells: string[], column: number, value: string): string[] {
  return Array.from({ length: Math.max(cells.length, column + 1) }, (_, i) =>
    i === column ? value : (cells[i] ?? ""),
  );
}

/** The rows of a table whose first row is its header. */
export function records(text: string): Record<string, string>[] {
  const [header, ...rows] = parseCsv(text).rows;
  return rows.map(({ cells }) => Object.fromEntries(cells.map((cell, i) => [header?.cells[i] ?? "", cell])));
}

/** Sets cells by their headings: in the row at a line, or else in a new row. A column that is missing is added. */
export function withRecord(text: string, record: Record<string, string>, line?: number): string {
  const csv = parseCsv(text);
  const rows: (Row | string[])[] = [...csv.rows];
  const isNamed = (cell: string, name: string) => cell.trim().toLowerCase() === name;
  const top = Math.max(
    0,
    csv.rows.findIndex(({ cells }) => cells.some((cell) => Object.keys(record).some((name) => isNamed(cell, name)))),
  );
  const at = line === undefined ? Math.max(rows.length, 1) : csv.rows.findIndex((row) => row.line === line);
  if (at < 0) throw new Error(`the table has no row at line ${line ?? 0}`);
  let header = csv.rows[top]?.cells ?? [];
  let cells = csv.rows[at]?.cells ?? header.map(() => "");
  for (const [name, value] of Object.entries(record)) {
    if (!header.some((cell) => isNamed(cell, name))) rows[top] = header = [...header, name];
    cells = withCell(
      cells,
      header.findIndex((cell) => isNamed(cell, name)),
      value,
    );
  }
  rows[at] = cells;
  return csvText(csv, rows);
}
