// What the page offers, read from the shipped files themselves.
import { strFromU8 } from "fflate";
import { once, shippedFolder, shippedText } from "./shipped";
import { records } from "./text/csv";
import { readRecipes } from "./text/cookbook";
import { capitalised } from "./text/words";

/** The paragraphs of the comment that a script begins with. */
function introduction(script: string): string[] {
  const comment = /^(--.*\n)*/.exec(script)?.[0] ?? "";
  return comment.replace(/^-- ?/gm, "").trimEnd().split("\n\n");
}

const asLine = (paragraph = "") => paragraph.replace(/\s+/g, " ");

export interface Example {
  id: string;
  title: string;
  about: string;
  files: Map<string, Uint8Array>;
}

export const examples = once((): Example[] => {
  const all = shippedFolder("scripts/inventories");
  return [...all].flatMap(([path, bytes]) => {
    const id = /^([^/]+)\/inventory\.lua$/.exec(path)?.[1];
    if (!id) return [];
    const about = asLine(introduction(strFromU8(bytes))[0]).replace(/ docs\/.*/, "");
    const own = [...all].filter(([name]) => name.startsWith(`${id}/`));
    const files = new Map(own.map(([name, content]) => [name.slice(id.length + 1), content]));
    const [, title = id, rest = about] = /^(.*?)(?:,|:| is) (.*)/.exec(about) ?? [];
    return [{ id, title, about: capitalised(rest), files }];
  });
});

export interface ShippedAdjustment {
  name: string;
  about: string;
  /** The other paragraphs of what its script says of itself. */
  help: string[];
  /** Its place in the manual. */
  topic?: string;
}

export const shippedAdjustments = once((): ShippedAdjustment[] =>
  [...shippedFolder("scripts/adjustments")].flatMap(([path, bytes]) => {
    const name = /^(\w+)\.lua$/.exec(path)?.[1];
    if (!name) return [];
    const [about, ...rest] = introduction(strFromU8(bytes));
    const help = rest.map((paragraph) => (/^ /m.test(paragraph) ? paragraph : asLine(paragraph)));
    const topic = new RegExp(`<code>${name}</code>.*\\n<td><a href="([^"]+)`).exec(
      shippedText("manual/scripts.md"),
    )?.[1];
    return [{ name, about: asLine(about), help, topic }];
  }),
);

export const recipes = once(() => readRecipes(shippedText("docs/cookbook.md")));

function byColumn(path: string, key: string): () => Map<string, Record<string, string>> {
  return once(() => new Map(records(shippedText(path)).map((row) => [row[key] ?? "", row])));
}

export const noticeMeanings = byColumn("scripts/notices.csv", "id");
export const causeAdvice = byColumn("scripts/reports/causes.csv", "cause");
export const potentials = byColumn("factors/gwp.csv", "assessment");

const categories = byColumn("factors/categories.csv", "category");

export const categoryTitle = (code: string) => categories().get(code)?.title ?? "";

/** For a list in which the memo items have no heading. */
export const categoryName = (code: string) => `${code.startsWith("1.D") ? "Memo: " : ""}${code} ${categoryTitle(code)}`;
