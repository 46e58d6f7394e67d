// A place as refcarbon prints it: "supply.csv:14", "wide.csv:14:3" or "book.xlsx:Sheet1!C14".

export interface Place {
  file: string;
  isShipped: boolean;
  sheet?: string;
  line?: number;
  column?: number;
}

const shippedPrefix = "refcarbon:";

export function parsePlace(whole: string): Place {
  const isShipped = whole.startsWith(shippedPrefix);
  const text = isShipped ? whole.slice(shippedPrefix.length) : whole;
  const [, file = text, rest = ""] = /^([^:]*):(.*)$/.exec(text) ?? [];
  const [, sheet, letters = "", row] = /^(.*)!([A-Z]*)(\d+)$/.exec(rest) ?? [];
  if (row) {
    const column = Array.from(letters).reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
    return { file, isShipped, sheet, line: +row, column: column || undefined };
  }
  const [, line, column] = /^(\d+)(?::(\d+))?$/.exec(rest) ?? [];
  if (line) return { file, isShipped, line: +line, column: column ? +column : undefined };
  return { file, isShipped, sheet: rest || undefined };
}

export function columnLetters(column: number): string {
  return column < 1 ? "" : columnLetters(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26));
}

/** A path from the inventory's folder, as its files are listed. */
export const plainPath = (path: string) => path.replace(/^(\.\/)+/, "");
