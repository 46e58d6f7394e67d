// All the inventories that this browser keeps, and those that are only in memory because it could not.
import type { Bytes } from "../program/protocol";
import { Watched, reasonOf } from "../watched";
import * as database from "./database";
import { newId } from "./files";
import { Inventory } from "./inventory";

export type Summary = Pick<database.Stored, "id" | "name" | "isRemoved" | "versions">;

class Library extends Watched {
  /** Why the storage cannot be read. */
  problem?: string;
  private stored: Summary[] = [];
  private readonly loaded = new Map<string, Inventory>();
  private readonly otherTabs = new BroadcastChannel("refcarbon");

  /** The most lately changed comes first. */
  get summaries(): Summary[] {
    const all = new Map<string, Summary>([...this.stored, ...this.loaded.values()].map((each) => [each.id, each]));
    const time = ({ versions }: Summary) => versions.at(-1)?.time ?? 0;
    return [...all.values()].filter(({ versions }) => versions.length > 0).sort((a, b) => time(b) - time(a));
  }

  get unkept(): Inventory[] {
    return [...this.loaded.values()].filter((inventory) => !inventory.isKept);
  }

  async start(): Promise<void> {
    this.otherTabs.onmessage = () => void this.refresh();
    addEventListener("focus", () => void this.refresh());
    addEventListener("beforeunload", (event) => {
      if (this.unkept.length > 0) event.preventDefault();
    });
    await this.refresh();
  }

  create(name: string, label: string, files: Bytes): Inventory {
    const taken = new Set(this.summaries.map((each) => each.name));
    const inventory = this.hold(newId());
    inventory.name = name;
    for (let number = 2; taken.has(inventory.name); number++) inventory.name = `${name} (${number})`;
    inventory.change(label, files);
    return inventory;
  }

  async open(id: string): Promise<Inventory> {
    const inventory = this.loaded.get(id) ?? this.hold(id);
    if (inventory.versions.length === 0) await inventory.synchronise();
    return inventory;
  }

  async erase(id: string): Promise<void> {
    if (!this.problem) await database.erase(id);
    this.loaded.delete(id);
    this.otherTabs.postMessage(id);
    await this.refresh();
  }

  private hold(id: string): Inventory {
    const inventory = new Inventory(id, () => this.otherTabs.postMessage(id));
    inventory.watch(() => this.changed());
    this.loaded.set(id, inventory);
    return inventory;
  }

  private async refresh(): Promise<void> {
    try {
      this.stored = await database.list();
      this.problem = undefined;
    } catch (thrown) {
      this.problem = reasonOf(thrown);
    }
    await Promise.all([...this.loaded.values()].map((inventory) => inventory.synchronise()));
    this.changed();
  }
}

export const library = new Library();
