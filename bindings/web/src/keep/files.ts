// An inventory's files. Neither they nor their contents are ever changed in place.
import type { Bytes } from "../program/protocol";

export interface Content {
  readonly id: string;
  readonly bytes: Uint8Array;
}

export type Files = ReadonlyMap<string, Content>;

/** By path: new bytes or text, or null to remove the file. */
export type Changes = Iterable<readonly [string, Uint8Array | string | null]>;

export const scriptName = "inventory.lua";

export function newId(): string {
  return [...crypto.getRandomValues(new Uint8Array(8))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

function areEqual(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, i) => byte === b[i]);
}

/** Gives the same files if nothing differs. */
export function withChanges(files: Files, changes: Changes): Files {
  const next = new Map(files);
  let differs = false;
  for (const [path, given] of changes) {
    const bytes = typeof given === "string" ? new TextEncoder().encode(given) : given;
    const old = next.get(path);
    if (!bytes) {
      differs = next.delete(path) || differs;
    } else if (!old || !areEqual(old.bytes, bytes)) {
      next.set(path, { id: newId(), bytes });
      differs = true;
    }
  }
  return differs ? next : files;
}

export function bytesBelow(folder: string, files: Files): Bytes {
  return new Map([...files].map(([path, { bytes }]) => [`${folder}/${path}`, bytes]));
}

/** In UTF-8, a byte order mark stays. Text in another encoding gets one, as it will be written in UTF-8. */
export function decode(bytes: Uint8Array): string {
  const wide =
    bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : bytes[0] === 0xfe && bytes[1] === 0xff ? "utf-16be" : "";
  try {
    return new TextDecoder(wide || "utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return "\uFEFF" + new TextDecoder("windows-1252").decode(bytes);
  }
}

export function textOf(files: Files, path: string): string {
  const content = files.get(path);
  return content ? decode(content.bytes) : "";
}

export const isScript = (path: string) => /\.lua$/i.test(path);
export const isTest = (path: string) => /[._]test\.lua$/.test(path);
export const isCsv = (path: string) => /\.(csv|tsv)$/i.test(path);
export const isTable = (path: string) => /\.(csv|tsv|xlsx|xlsm|xls|ods|gz)$/i.test(path);

const mostEditedBytes = 1 << 20;

export function isEditable(files: Files, path: string): boolean {
  const bytes = files.get(path)?.bytes;
  return bytes !== undefined && bytes.length <= mostEditedBytes && /\.(lua|csv|tsv|txt|md|json)$/i.test(path);
}

/** Why a path could not be unpacked on every system, if it could not. */
export function pathProblem(path: string): string | undefined {
  if (path.split("/").some((part) => /^\.{0,2}$|[ .]$/.test(part)))
    return "it has a part that is empty or ends in a point or space";
  if (/[\\:*?"<>|\p{Cc}]/u.test(path)) return 'a name cannot hold \\ : * ? " < > or |';
  return undefined;
}

/** The file that a new path could not stand beside, on a system that ignores case. */
export function clashOf(files: ReadonlyMap<string, unknown>, path: string): string | undefined {
  const folded = `${path.toLowerCase()}/`;
  return [...files.keys()].find((other) => {
    const theirs = `${other.toLowerCase()}/`;
    return theirs.startsWith(folded) || folded.startsWith(theirs);
  });
}

/** The path itself, or the same with a number if it is taken. */
export function freePath(files: ReadonlyMap<string, unknown>, path: string): string {
  let free = path;
  for (let number = 2; clashOf(files, free); number++) free = path.replace(/^[^./]*/, (stem) => `${stem}_${number}`);
  return free;
}
