// The files that the page carries: the program, the scripts and factors, the manual and the licences.
import { strFromU8, unzipSync } from "fflate";

let packed: Uint8Array | undefined;

export function shippedArchive(): Uint8Array {
  if (!packed) {
    const text = atob(document.getElementById("shipped")?.textContent ?? "");
    packed = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  }
  return packed;
}

/** The files below a folder, by their paths from it. */
export function shippedFolder(folder: string): Map<string, Uint8Array> {
  const files = unzipSync(shippedArchive(), { filter: ({ name }) => name.startsWith(`${folder}/`) });
  return new Map(Object.entries(files).map(([name, bytes]) => [name.slice(folder.length + 1), bytes]));
}

export function shippedBytes(path: string): Uint8Array | undefined {
  return unzipSync(shippedArchive(), { filter: ({ name }) => name === path })[path];
}

export function shippedText(path: string): string {
  return strFromU8(shippedBytes(path) ?? new Uint8Array());
}

/** A function that works its value out at the first call only. */
export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}
