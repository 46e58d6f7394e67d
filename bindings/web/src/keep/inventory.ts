// An inventory in memory, with every earlier version. Each change is stored at once, and never over another tab's.
import { Watched, reasonOf } from "../watched";
import * as database from "./database";
import type { Contents, Stored, Version } from "./database";
import { type Changes, type Files, newId, withChanges } from "./files";
import { changedPaths, join, newVersion } from "./versions";

/** Typing in one file makes one version for each stretch of this length. */
const typingMilliseconds = 60_000;

const listingOf = (files: Files) => [...files].map(([path, { id }]): [string, string] => [path, id]);

export class Inventory extends Watched {
  files: Files = new Map();
  name = "";
  isRemoved = false;
  versions: Version[] = [];
  /** The last change was a keystroke. */
  isTyped = false;
  /** Why the last changes are only in memory. */
  problem?: string;
  /** Files that this tab and another changed at the same time. */
  clashes: string[] = [];

  private stored?: Stored;
  private readonly contents: Contents = new Map();
  private typing?: { version: string; since: number };
  private turn: Promise<void> = Promise.resolve();

  constructor(
    readonly id: string,
    private readonly onStored: () => void,
  ) {
    super();
  }

  /** Whether the storage has all of it. */
  get isKept(): boolean {
    const { stored } = this;
    if (!stored) return this.versions.length === 0;
    return (
      stored.versions.at(-1)?.id === this.versions.at(-1)?.id &&
      stored.name === this.name &&
      stored.isRemoved === this.isRemoved
    );
  }

  change(label: string, changes: Changes, { isTyped = false } = {}): void {
    const files = withChanges(this.files, changes);
    if (files === this.files) return;
    const last = this.versions.at(-1);
    const { typing } = this;
    const goesOn =
      isTyped &&
      typing &&
      last?.id === typing.version &&
      last.label === label &&
      Date.now() - typing.since < typingMilliseconds;
    const version = newVersion(label, listingOf(files));
    const loses = [...files].some(([path, { bytes }]) => bytes.length < (this.files.get(path)?.bytes.length ?? 0) - 40);
    this.versions = [...this.versions.slice(0, goesOn && !loses ? -1 : undefined), version];
    this.typing = isTyped ? { version: version.id, since: goesOn ? typing.since : Date.now() } : undefined;
    for (const { id, bytes } of files.values()) this.contents.set(id, bytes);
    this.files = files;
    this.isTyped = isTyped;
    this.keep();
  }

  describe(changes: { name?: string; isRemoved?: boolean }): void {
    Object.assign(this, changes);
    this.keep();
  }

  /** Makes a new version in which some files are those of an earlier one. */
  async restore(label: string, version: Version, paths: string[]): Promise<void> {
    const files = await this.filesAt(version);
    this.change(
      label,
      paths.map((path) => [path, files.get(path)?.bytes ?? null]),
    );
  }

  async filesAt(version: Version): Promise<Files> {
    if (version.listing.some(([, id]) => !this.contents.has(id))) await database.read(this.id, this.contents, version);
    return this.filesOf(version);
  }

  dismissClashes(): void {
    this.clashes = [];
    this.changed();
  }

  /** Takes up what another tab has stored, and stores what this one has changed. */
  synchronise({ looks = true } = {}): Promise<void> {
    this.turn = this.turn.then(async () => {
      try {
        if (looks) this.absorb(await database.read(this.id, this.contents));
        while (!this.isKept && !(await this.write())) this.absorb(await database.read(this.id, this.contents));
        this.problem = undefined;
      } catch (thrown) {
        const isFull = thrown instanceof DOMException && thrown.name === "QuotaExceededError";
        this.problem = isFull ? "its storage is full" : reasonOf(thrown);
      }
      this.changed();
    });
    return this.turn;
  }

  private keep(): void {
    this.changed();
    void this.synchronise({ looks: false });
  }

  private filesOf(version: Version): Files {
    return new Map(
      version.listing.map(([path, id]) => {
        const bytes = this.contents.get(id);
        if (!bytes) throw new Error(`the storage has lost ${path}`);
        return [path, { id, bytes }];
      }),
    );
  }

  private async write(): Promise<boolean> {
    const { id, name, isRemoved, versions } = this;
    const record = { id, name, isRemoved, versions, revision: newId() };
    if (!(await database.write(record, this.stored?.revision, this.contents))) return false;
    this.stored = record;
    const needed = database.contentIds([...versions, ...this.versions]);
    for (const content of this.contents.keys()) if (!needed.has(content)) this.contents.delete(content);
    this.onStored();
    return true;
  }

  private absorb(theirs: Stored | undefined): void {
    const base = this.stored;
    if (theirs?.revision === base?.revision) return;
    const [ourLast, theirLast, baseLast] = [this.versions.at(-1), theirs?.versions.at(-1), base?.versions.at(-1)];
    if (!theirs || !theirLast) return this.outliveErasure();
    let { versions } = theirs;
    if (ourLast && ourLast.id !== baseLast?.id) {
      const known = new Set(base?.versions.map(({ id }) => id));
      const { joined, clashes } = join(baseLast, ourLast, theirLast);
      versions = [...versions, ...this.versions.filter(({ id }) => !known.has(id))];
      if (changedPaths(ourLast, joined).length > 0) versions.push(joined);
      this.clashes = [...new Set([...this.clashes, ...clashes])];
    }
    const last = versions.at(-1) ?? theirLast;
    if (changedPaths(ourLast, last).length > 0) this.files = this.filesOf(last);
    if (!base || this.name === base.name) this.name = theirs.name;
    if (!base || this.isRemoved === base.isRemoved) this.isRemoved = theirs.isRemoved;
    this.versions = versions;
    this.stored = theirs;
    this.typing = undefined;
  }

  /** Another tab has erased it. That stands, unless this one has changes that were never stored. */
  private outliveErasure(): void {
    this.versions = this.isKept ? [] : this.versions.slice(-1);
    this.stored = undefined;
  }
}
