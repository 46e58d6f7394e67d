// A command's results for a component, with whether they are those of the files as they now are.
import { useLayoutEffect, useRef } from "preact/hooks";
import { useWatched } from "../watched";
import type { Message } from "./messages";
import { type Finished, type Request, type Runner, keyOf } from "./runner";

export interface Answer<T> {
  /** Undefined until it has run once. */
  results?: T[];
  messages: Message[];
  finished?: Finished;
  /** The results are of the present files. Otherwise they are the last that there were. */
  isCurrent: boolean;
  /** It has ended for the present files, well or not. */
  isDone: boolean;
}

export interface Wish {
  /** Something that it depends on is not ready. */
  waits?: boolean;
  /** A run without results leaves the last ones in view, as out of date. */
  keepsLast?: boolean;
}

export function useRun<T>(
  runner: Runner,
  request: Request,
  { waits = false, keepsLast = false }: Wish = {},
): Answer<T> {
  useWatched(runner);
  const key = keyOf(request);
  const words = JSON.stringify(request.words);
  const last = useRef<{ words: string; finished: Finished }>();
  const run = runner.find(request);
  const mayStart = !run && !waits && !runner.isResting && (!runner.isStopped || request.isUrgent === true);
  // Before the page is painted, or it would say "Up to date" between one command and the next.
  useLayoutEffect(() => {
    if (mayStart && !runner.isResting) runner.start(request);
  });
  useLayoutEffect(() => runner.hold(request), [runner, key]);
  const present = run?.finished;
  if (present && (present.results.length > 0 || !keepsLast)) last.current = { words, finished: present };
  const shown = last.current?.words === words ? last.current.finished : present;
  return {
    results: shown?.results as T[] | undefined,
    messages: (present ?? shown)?.messages ?? [],
    finished: shown,
    isCurrent: present !== undefined && shown === present,
    isDone: present !== undefined,
  };
}
