// Finds the inventories among files that were brought in, or makes one of them.
import type { Bytes } from "../program/protocol";
import { newScript } from "../text/inventory_script";
import { clashOf, freePath, isTable, pathProblem, scriptName } from "./files";

export type Intake = [path: string, bytes: Uint8Array][];

export interface Found {
  name: string;
  files: Bytes;
}

const isLitter = (path: string) => /(^|\/)(__MACOSX\/|\.git\/|\.DS_Store$|Thumbs\.db$|desktop\.ini$|~\$)/.test(path);
const folderOf = (path: string) => path.slice(0, path.lastIndexOf("/") + 1);

function commonFolder(paths: string[]): string {
  let folder = folderOf(paths[0] ?? "");
  while (!paths.every((path) => path.startsWith(folder))) folder = folderOf(folder.slice(0, -1));
  return folder;
}

/** The files below a folder. Those that cannot be taken are added to `leftOut`. */
function below(intake: Intake, folder: string, leftOut: string[]): Bytes {
  const files: Bytes = new Map();
  for (const [whole, bytes] of intake.filter(([path]) => path.startsWith(folder))) {
    const path = whole.slice(folder.length);
    const clash = clashOf(files, path);
    const problem = pathProblem(path) ?? (clash && `its name clashes with ${clash}`);
    if (problem) leftOut.push(`${path} (${problem})`);
    else files.set(path, bytes);
  }
  return files;
}

export function looseFiles(given: Intake): { files: Bytes; folder: string; leftOut: string[] } {
  const intake = given.filter(([path]) => !isLitter(path));
  const folder = commonFolder(intake.map(([path]) => path));
  const leftOut: string[] = [];
  return { files: below(intake, folder, leftOut), folder, leftOut };
}

function nameOf(folder: string): string | undefined {
  return folder.split("/").findLast((part) => part !== "" && part !== "inventory");
}

function fromTables(intake: Intake): { found: Found[]; leftOut: string[] } {
  const { files, folder, leftOut } = looseFiles(intake);
  const tables = [...files.keys()].filter(isTable).sort();
  const data =
    tables.length > 0 || files.size > 1 ? tables : [...files.keys()].filter((path) => /\.(txt|dat|tab)$/i.test(path));
  if (data.length === 0)
    throw new Error("there is no table among these files; choose CSV or Excel files, or an inventory's folder or zip");
  files.set(freePath(files, scriptName), new TextEncoder().encode(newScript(data)));
  return { found: [{ name: nameOf(folder) ?? data[0]?.replace(/(\.\w{2,4})+$/, "") ?? "", files }], leftOut };
}

/** An output folder beside an inventory is not taken, as a run makes it again. */
export function findInventories(given: Intake): { found: Found[]; leftOut: string[] } {
  const intake = given.filter(([path]) => !isLitter(path));
  const foldersWith = (name: string) =>
    intake
      .map(([path]) => path)
      .filter((path) => path === folderOf(path) + name)
      .map(folderOf);
  const all = foldersWith(scriptName);
  const roots = all.filter((folder) => !all.some((other) => other !== folder && folder.startsWith(other)));
  if (roots.length === 0) return fromTables(intake);
  const accounted = [...roots, ...foldersWith("manifest.json")];
  const outside = intake.filter(([path]) => !accounted.some((folder) => path.startsWith(folder)));
  const leftOut = outside.map(([path]) => `${path} (it is outside the inventory's folder)`);
  return {
    found: roots.map((root) => ({ name: nameOf(root) ?? "My inventory", files: below(intake, root, leftOut) })),
    leftOut,
  };
}
