// What every view of an open inventory shares.
import { createContext } from "preact";
import { useContext, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { type Changes, type Files, scriptName, textOf } from "../keep/files";
import type { Inventory } from "../keep/inventory";
import { changedPaths } from "../keep/versions";
import { announce } from "../parts/toast";
import { type Plan, planOf } from "../program/messages";
import type { Line, Reference } from "../program/results";
import { type Request, Runner, type Variant } from "../program/runner";
import { type Answer, useRun } from "../program/use_run";
import { router } from "../route";
import { useWatched } from "../watched";

/** A figure, by the options that `explain` takes for it. */
export interface Subject {
  title: string;
  options: string[];
  /** Where it is not the year in view. */
  year?: number;
  /** Where it is of another state of the inventory. */
  variant?: Variant;
}

/** Names a row of the Reference Approach. A group and a fuel may have one name. */
export const lineOption = ({ level, id }: Pick<Line, "level" | "id">) =>
  `--${level === "fuel" ? "fuel" : "group"}=${id}`;

/** A figure that is worked out from others, such as a gap or a share. */
export interface Worked {
  title: string;
  year?: number;
  /** Says how, in words that follow the figure. */
  rule: string;
  parts: Subject[];
  /** What to show beside the inputs, by their place. */
  marks?: Map<string, string>;
}

/** With the figure as it was shown. */
export type Opened = (Subject | Worked) & { text: string };

export interface Figures {
  inventory: Inventory;
  runner: Runner;
  countries: Plan["countries"];
  country?: Plan["countries"][number];
  /** Picks the country, where there are several. */
  countryOptions: string[];
  /** Of `run`, for every year. All other commands wait for it. */
  reference: Answer<Reference>;
  years: number[];
  /** Those whose source is not complete. */
  partialYears: number[];
  year: number;
}

export interface Bench extends Figures {
  explain: (figure: Opened) => void;
  showPlace: (place: string, variant?: Variant) => void;
}

export const BenchContext = createContext<Bench | undefined>(undefined);

export function useBench(): Bench {
  const bench = useContext(BenchContext);
  if (!bench) throw new Error("no inventory is open");
  return bench;
}

const wordsOf = (name: string, options: string[]) => [name, "inventory", "--format=json", ...options];

export function useFigures(inventory: Inventory): Figures {
  const { route } = useWatched(router);
  useWatched(inventory);
  const runner = useMemo(() => new Runner(inventory.files), [inventory]);
  useLayoutEffect(() => {
    const follow = () => runner.follow(inventory.files, inventory.isTyped);
    const unwatch = inventory.watch(follow);
    follow();
    return () => {
      unwatch();
      runner.close();
    };
  }, [runner]);

  const survey: Request = { words: wordsOf("run", []), oneCountryOnly: true };
  const known = useRef<Plan["countries"]>([]);
  const countries = (known.current = planOf(useRun(runner, survey).messages)?.countries ?? known.current);
  const country = countries.find(({ code }) => code === route.country) ?? countries[0];
  const countryOptions = country && countries.length > 1 ? [`--country=${country.code}`] : [];
  const reference = useRun<Reference>(
    runner,
    countries.length > 1 ? { words: wordsOf("run", countryOptions) } : survey,
    { keepsLast: true },
  );

  const results = reference.results ?? [];
  const years = results.map(({ year }) => year);
  const partialYears = results
    .filter(({ notices }) => notices.some(({ kind }) => kind === "partial_year"))
    .map(({ year }) => year);
  const year =
    years.find((each) => String(each) === route.year) ??
    years.findLast((each) => !partialYears.includes(each)) ??
    years.at(-1) ??
    0;
  return { inventory, runner, countries, country, countryOptions, reference, years, partialYears, year };
}

/** A command's results for the country in view. */
export function useCommand<T>(name: string, options: string[] = [], { waits = false } = {}): Answer<T> {
  const { runner, countryOptions, reference, years } = useBench();
  const request = { words: wordsOf(name, [...countryOptions, ...options]) };
  return useRun<T>(runner, request, { waits: waits || !reference.isCurrent || years.length === 0 });
}

/** For a command that may read another state of the inventory. That may have more countries, so one is always named. */
export function useWordsFor(name: string, folders: string[]): string[] {
  const { country } = useBench();
  return [name, ...folders, ...(country ? [`--country=${country.code}`] : [])];
}

/** Changes files, and offers to change them back. */
export function change(inventory: Inventory, label: string, changes: Changes, more = ""): void {
  const before = inventory.versions.at(-1);
  inventory.change(label, changes);
  const paths = changedPaths(before, inventory.versions.at(-1));
  if (before && paths.length > 0)
    announce({ text: label + more, undo: () => inventory.restore(`Undid: ${label}`, before, paths) });
}

export const changesTo = (files: Files): Changes => [...files].map(([path, { bytes }]) => [path, bytes]);

export function changeScript(inventory: Inventory, label: string, edit: (source: string) => string, more = ""): void {
  change(inventory, label, [[scriptName, edit(textOf(inventory.files, scriptName))]], more);
}
