// The commands of one open inventory. Each runs once for each state of the files, and is dropped when they change.
import { type Files, bytesBelow } from "../keep/files";
import { Watched, reasonOf } from "../watched";
import type { Message, Progress } from "./messages";
import { perform } from "./pool";
import type { Outcome } from "./protocol";

/** Another state of the inventory, in a folder beside it. An error names it by that folder. */
export interface Variant {
  folder: string;
  files: Files;
}

export interface Request {
  /** The command's name comes first. The inventory is the folder `inventory`. */
  words: string[];
  collect?: string;
  variant?: Variant;
  /** Ends as soon as it is known that the data has several countries. */
  oneCountryOnly?: boolean;
  isUrgent?: boolean;
}

export interface Finished extends Outcome {
  messages: Message[];
}

export interface Run {
  state: "running" | "done" | "stopped";
  progress?: Progress;
  finished?: Finished;
  /** Never fails; gives nothing if the run is stopped. */
  ended: Promise<Finished | undefined>;
  control: AbortController;
}

/** After the last keystroke. */
const restMilliseconds = 600;
/** Long enough for the next view to ask for the same run. */
const graceMilliseconds = 300;

export const keyOf = ({ variant, ...rest }: Request) =>
  JSON.stringify([rest, variant?.folder, [...(variant?.files.values() ?? [])].map(({ id }) => id)]);

const nothing = (status: number): Outcome => ({ status, results: [], text: "", written: new Map() });

export class Runner extends Watched {
  /** The files have changed, and more changes may follow. */
  isResting = false;
  /** By the user; nothing starts by itself until the next change. */
  isStopped = false;
  /** In seconds, for each call into a script. */
  timeLimit = 10;
  private readonly runs = new Map<string, Run>();
  private readonly holders = new Map<string, number>();
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private files: Files) {
    super();
  }

  get running(): Run[] {
    return [...this.runs.values()].filter((run) => run.state === "running");
  }

  follow(files: Files, isTyped: boolean): void {
    if (files === this.files) return;
    this.files = files;
    this.close();
    this.isStopped = false;
    this.isResting = isTyped;
    this.timer = setTimeout(() => this.resume(), isTyped ? restMilliseconds : 0);
    this.changed();
  }

  setTimeLimit(seconds: number): void {
    this.timeLimit = seconds;
    this.close();
    this.resume();
  }

  stop(): void {
    this.isStopped = true;
    for (const run of this.running) run.control.abort();
    this.changed();
  }

  resume(): void {
    this.isStopped = this.isResting = false;
    for (const [key, run] of this.runs) if (run.state === "stopped") this.runs.delete(key);
    this.changed();
  }

  close(): void {
    clearTimeout(this.timer);
    for (const run of this.running) run.control.abort();
    this.runs.clear();
  }

  find(request: Request): Run | undefined {
    return this.runs.get(keyOf(request));
  }

  /** A run that nobody has held for a moment is given up. Gives the function that lets go. */
  hold(request: Request): () => void {
    const key = keyOf(request);
    this.holders.set(key, (this.holders.get(key) ?? 0) + 1);
    const letGo = () => {
      const left = (this.holders.get(key) ?? 1) - 1;
      const run = this.runs.get(key);
      if (left > 0) this.holders.set(key, left);
      else this.holders.delete(key);
      if (left > 0 || run?.state !== "running") return;
      run.control.abort();
      this.runs.delete(key);
      this.changed();
    };
    return () => void setTimeout(letGo, graceMilliseconds);
  }

  start(request: Request): Run {
    const known = this.find(request);
    if (known && known.state !== "stopped") return known;
    const run: Run = { state: "running", control: new AbortController(), ended: Promise.resolve(undefined) };
    run.control.signal.addEventListener("abort", () => (run.state = "stopped"));
    run.ended = this.carryOut(request, run).then((finished) => {
      if (run.state !== "running") return undefined;
      run.state = "done";
      run.finished = finished;
      this.changed();
      return finished;
    });
    this.runs.set(keyOf(request), run);
    this.changed();
    return run;
  }

  private async carryOut(request: Request, run: Run): Promise<Finished> {
    const messages: Message[] = [];
    const control = new AbortController();
    run.control.signal.addEventListener("abort", () => control.abort());
    const onMessage = (message: Message) => {
      if (message.type === "progress") {
        run.progress = message;
        return this.changed();
      }
      messages.push(message);
      if (message.type === "plan" && request.oneCountryOnly && message.countries.length > 1) control.abort();
    };
    try {
      const handling = { signal: control.signal, onMessage, isUrgent: request.isUrgent };
      return { ...(await perform(this.commandOf(request), handling)), messages };
    } catch (thrown) {
      if (!control.signal.aborted) messages.push({ type: "error", text: `the program failed: ${reasonOf(thrown)}` });
      return { ...nothing(1), messages };
    }
  }

  private commandOf({ words: [name = "", ...rest], collect, variant }: Request) {
    const files = bytesBelow("inventory", this.files);
    if (variant) for (const [path, bytes] of bytesBelow(variant.folder, variant.files)) files.set(path, bytes);
    const words = [name, "--messages=json", `--time-limit=${this.timeLimit}`, ...rest];
    return { kind: "command" as const, words, files, collect };
  }
}
