// State that components draw, and that tells them when it changes.
import { useLayoutEffect, useReducer } from "preact/hooks";

export class Watched {
  private readonly watchers = new Set<() => void>();

  /** Gives the function that ends the watch. */
  watch(watcher: () => void): () => void {
    this.watchers.add(watcher);
    return () => void this.watchers.delete(watcher);
  }

  protected changed(): void {
    for (const watcher of [...this.watchers]) watcher();
  }
}

export function useWatched<T extends Watched>(source: T): T {
  const [, draw] = useReducer<number, undefined>((count) => count + 1, 0);
  useLayoutEffect(() => source.watch(() => draw(undefined)), [source]);
  return source;
}

export function reasonOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message || thrown.name : String(thrown);
}
