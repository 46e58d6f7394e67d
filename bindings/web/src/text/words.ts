// Figures and names as a reader sees them.

/** With a true minus sign, and none on what rounds to zero. */
export function number(value: number | null | undefined, decimals = 1, signed = false): string {
  if (typeof value !== "number") return "";
  const digits = Math.abs(value).toLocaleString("en-US", {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
  return (/[1-9]/.test(digits) ? (value < 0 ? "−" : signed ? "+" : "") : "") + digits;
}

export function percent(value: number | null | undefined, signed = false): string {
  return typeof value === "number" ? `${number(value, 1, signed)}%` : "";
}

export const roundFigure = (value: number) => number(value, Math.abs(value) < 1000 ? 1 : 0);

export const counted = (count: number, noun: string) =>
  `${count === 0 ? "No" : number(count, 0)} ${noun}${count === 1 ? "" : "s"}`;

export const capitalised = (text: string) => text.replace(/^[a-z](?![\w-]*[./_]\w)/, (letter) => letter.toUpperCase());

export const sentence = (text: string) => capitalised(text) + (/[.?!]$|\n/.test(text) ? "" : ".");

/** "stock_change" as "Stock change". */
export const spelt = (id: string) => capitalised(id.replaceAll("_", " ").replace(/\btier(\d)/, "on Tier $1"));

export const groups = new Map([
  ["liquid", { name: "Liquid fuels", colour: "var(--blue)" }],
  ["solid", { name: "Solid fuels", colour: "var(--slate)" }],
  ["gaseous", { name: "Gaseous fuels", colour: "var(--amber)" }],
  ["other_fossil", { name: "Other fossil fuels", colour: "var(--pink)" }],
  ["peat", { name: "Peat", colour: "var(--green)" }],
]);

const sums = new Map([
  ["fossil", "Fossil total"],
  ["bunkers", "International bunkers"],
]);

export const groupName = (id: string) => groups.get(id)?.name ?? sums.get(id) ?? spelt(id);

/** Of a row of the Reference Approach. */
export const lineName = ({ level, id, name }: { level: string; id: string; name?: string | null }) =>
  name ?? (level === "memo" ? `Memo: ${groupName(id).toLowerCase()}` : groupName(id));

export const gasName = (gas: string) => gas.replace("2", "₂").replace("4", "₄");

/** Such as "1990–1994, 1999". */
export function spans(years: number[]): string {
  const sorted = [...new Set(years)].sort((a, b) => a - b);
  const starts = sorted.filter((year) => !sorted.includes(year - 1));
  const ends = sorted.filter((year) => !sorted.includes(year + 1));
  return starts.map((start, i) => (start === ends[i] ? `${start}` : `${start}–${ends[i] ?? start}`)).join(", ");
}

export function size(bytes: number): string {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${number(bytes / 1e6)} MB`;
}

export const moment = (time: number) =>
  new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** In the order in which their keys first come. */
export function groupedBy<T>(items: T[], keyOf: (item: T) => unknown[]): [T, ...T[]][] {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}
