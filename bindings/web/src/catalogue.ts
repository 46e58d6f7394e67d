// What the page offers, read from the shipped files themselves.
import { strFromU8 } from "fflate";
import { once, shippedFolder, shippedText } from "./shipped";
import { records } from "./text/csv";
import { readRecipes } from "./text/cookbook";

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
    return [{ id, title: about.split(/,|:| is /)[0] ?? id, about, files }];
  });
});

export interface ShippedAdjustment {
  name: string;
  about: string;
  /** The rest of what its script says of itself. */
  help: string;
}

export const shippedAdjustments = once((): ShippedAdjustment[] =>
  [...shippedFolder("scripts/adjustments")].flatMap(([path, bytes]) => {
    const name = /^(\w+)\.lua$/.exec(path)?.[1];
    if (!name) return [];
    const [about, ...rest] = introduction(strFromU8(bytes));
    const help = rest.map((paragraph) => (/^ /m.test(paragraph) ? paragraph : asLine(paragraph))).join("\n\n");
    return [{ name, about: asLine(about), help }];
  }),
);

export const recipes = once(() => readRecipes(shippedText("docs/cookbook.md")));

function byColumn(path: string, key: string): () => Map<string, Record<string, string>> {
  return once(() => new Map(records(shippedText(path)).map((row) => [row[key] ?? "", row])));
}

export const noticeMeanings = byColumn("scripts/notices.csv", "id");
export const causeAdvice = byColumn("scripts/reports/causes.csv", "cause");
export const potentials = byColumn("factors/gwp.csv", "assessment");
export const categoryTitles = byColumn("factors/categories.csv", "category");
