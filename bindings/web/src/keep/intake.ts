// Reads what the user drops or picks: files, folders and zips.
import { perform } from "../program/pool";
import { type Bytes, limits } from "../program/protocol";
import { reasonOf } from "../watched";
import type { Intake } from "./sorting";

export type Picked = [path: string, file: File][];

async function filesOfEntry(entry: FileSystemEntry): Promise<Picked> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [[entry.fullPath.slice(1), file]];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Picked = [];
  while (entry.name !== ".git" && found.length <= limits.files) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) break;
    for (const inner of batch) found.push(...(await filesOfEntry(inner)));
  }
  return found;
}

export function picked(list: FileList | null): Picked {
  return [...(list ?? [])].map((file) => [file.webkitRelativePath || file.name, file]);
}

/** What Chromium has for dropped folders. Its entries cannot be read by a page on a disk. */
type Handle = FileSystemFileHandle | { kind: "directory"; name: string; values(): AsyncIterable<Handle> };

async function filesOfHandle(handle: Handle, above = ""): Promise<Picked> {
  if (handle.kind === "file") return [[above + handle.name, await handle.getFile()]];
  const found: Picked = [];
  for await (const inner of handle.values()) {
    if (found.length > limits.files) break;
    if (inner.name !== ".git") found.push(...(await filesOfHandle(inner, `${above}${handle.name}/`)));
  }
  return found;
}

async function filesOfItem(item: DataTransferItem & { getAsFileSystemHandle?(): Promise<Handle> }): Promise<Picked> {
  const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
  if (!entry?.isDirectory) return file ? [[file.name, file]] : [];
  return item.getAsFileSystemHandle ? filesOfHandle(await item.getAsFileSystemHandle()) : filesOfEntry(entry);
}

/** Call it within the event, as the items are gone afterwards. */
export async function dropped(transfer: DataTransfer): Promise<Picked> {
  return (await Promise.all([...transfer.items].map(filesOfItem))).flat();
}

async function unpack(path: string, archive: Uint8Array): Promise<Bytes> {
  try {
    return await perform({ kind: "unzip", archive }, { isUrgent: true });
  } catch (thrown) {
    throw new Error(`${path} cannot be unpacked: ${reasonOf(thrown)}`);
  }
}

/** A zip counts as a folder of its name, unless it lies in an inventory. */
export async function readPicked(files: Picked): Promise<Intake> {
  const size = files.reduce((sum, [, file]) => sum + file.size, 0);
  if (size > limits.megabytes * 2 ** 20 || files.length > limits.files)
    throw new Error(
      `the page takes up to ${limits.megabytes} MB in ${limits.files} files; choose fewer, or use the command`,
    );
  const hasInventory = files.some(([path]) => /(^|\/)inventory\.lua$/.test(path));
  const read: Intake = [];
  for (const [path, file] of files) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (/\.zip$/i.test(path) && !hasInventory) {
      for (const [name, inner] of await unpack(path, bytes))
        read.push([`${path.slice(0, -4)}/${name.replaceAll("\\", "/")}`, inner]);
    } else {
      read.push([path, bytes]);
    }
  }
  return read;
}
