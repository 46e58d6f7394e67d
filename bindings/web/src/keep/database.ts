// The browser's storage. A record lists an inventory's versions; the contents of their files are stored once each.
import { once } from "../shipped";

export interface Version {
  id: string;
  /** What made it. */
  label: string;
  time: number;
  /** Each file's path, and the id of its content. */
  listing: [string, string][];
}

export interface Stored {
  id: string;
  /** New at each write, so that a tab can tell that another has written. */
  revision: string;
  name: string;
  isRemoved: boolean;
  /** The last is the present one. */
  versions: Version[];
}

export type Contents = Map<string, Uint8Array>;

function answerOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error("the storage failed"));
  });
}

const opened = once(async () => {
  const request = indexedDB.open("refcarbon", 1);
  request.onupgradeneeded = () => {
    request.result.createObjectStore("inventories", { keyPath: "id" });
    request.result.createObjectStore("contents");
  };
  return answerOf(request);
});

/** Does all of some work or none. */
async function transact<T>(
  mode: IDBTransactionMode,
  work: (inventories: IDBObjectStore, contents: IDBObjectStore) => Promise<T>,
) {
  const transaction = (await opened()).transaction(["inventories", "contents"], mode);
  const ended = new Promise<void>((resolve, reject) => {
    transaction.oncomplete = () => resolve();
    transaction.onabort = () => reject(transaction.error ?? new Error("the storage failed"));
  });
  const done = work(transaction.objectStore("inventories"), transaction.objectStore("contents")).catch(
    (thrown: unknown) => {
      if (!transaction.error) transaction.abort();
      throw thrown;
    },
  );
  return (await Promise.all([done, ended]))[0];
}

const recordIn = (store: IDBObjectStore, id: string) => answerOf(store.get(id) as IDBRequest<Stored | undefined>);

export function contentIds(versions: readonly Version[]): Set<string> {
  return new Set(versions.flatMap(({ listing }) => listing.map(([, id]) => id)));
}

export function list(): Promise<Stored[]> {
  return transact("readonly", (inventories) => answerOf(inventories.getAll() as IDBRequest<Stored[]>));
}

/** Gives the record, and adds to `known` the contents of one of its versions: the last, unless another is given. */
export function read(id: string, known: Contents, version?: Version): Promise<Stored | undefined> {
  return transact("readonly", async (inventories, contents) => {
    const record = await recordIn(inventories, id);
    const wanted = [...contentIds(version ? [version] : (record?.versions.slice(-1) ?? []))].filter(
      (each) => !known.has(each),
    );
    for (const content of wanted) {
      const bytes = await answerOf(contents.get([id, content]) as IDBRequest<Uint8Array | undefined>);
      if (bytes) known.set(content, bytes);
    }
    return record;
  });
}

/** Writes nothing, and gives false, unless the stored revision is the expected one. */
export function write(record: Stored, expected: string | undefined, known: Contents): Promise<boolean> {
  return transact("readwrite", async (inventories, contents) => {
    const old = await recordIn(inventories, record.id);
    if (old?.revision !== expected) return false;
    const [before, after] = [contentIds(old?.versions ?? []), contentIds(record.versions)];
    for (const id of after) if (!before.has(id)) contents.put(known.get(id), [record.id, id]);
    for (const id of before) if (!after.has(id)) contents.delete([record.id, id]);
    inventories.put(record);
    return true;
  });
}

export function erase(id: string): Promise<void> {
  return transact("readwrite", async (inventories, contents) => {
    contents.delete(IDBKeyRange.bound([id], [id, []]));
    await answerOf(inventories.delete(id));
  });
}
