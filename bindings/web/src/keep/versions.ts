// Versions of an inventory, and how those of two tabs are joined.
import type { Version } from "./database";
import { newId } from "./files";

export function newVersion(label: string, listing: Iterable<[string, string]>): Version {
  return { id: newId(), label, time: Date.now(), listing: [...listing] };
}

export function changedPaths(before: Version | undefined, after: Version | undefined): string[] {
  const [old, now] = [new Map(before?.listing), new Map(after?.listing)];
  return [...new Set([...old.keys(), ...now.keys()])].filter((path) => old.get(path) !== now.get(path)).sort();
}

/** Their files with our changes. Where both changed one, ours stands, and it is among the clashes. */
export function join(
  base: Version | undefined,
  ours: Version,
  theirs: Version,
): { joined: Version; clashes: string[] } {
  const [listing, own] = [new Map(theirs.listing), new Map(ours.listing)];
  const theirChanges = new Set(changedPaths(base, theirs));
  const clashes: string[] = [];
  for (const path of changedPaths(base, ours)) {
    const id = own.get(path);
    if (theirChanges.has(path) && id !== listing.get(path)) clashes.push(path);
    if (id) listing.set(path, id);
    else listing.delete(path);
  }
  return { joined: newVersion("Joined the changes of two tabs", listing), clashes };
}
