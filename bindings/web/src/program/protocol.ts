// What the page and its workers say to each other.
import type { Message } from "./messages";

export type Bytes = Map<string, Uint8Array>;

/** The command runs in a folder that holds the files, and nothing is left of it afterwards. */
export interface Command {
  kind: "command";
  words: string[];
  files: Bytes;
  /** A folder that it writes, and that is handed back. */
  collect?: string;
}

export interface Outcome {
  status: number;
  /** Standard output, as JSON's `results` where it is that. */
  results: unknown[];
  text: string;
  written: Bytes;
}

export interface Jobs {
  command: { asked: Command; answer: Outcome };
  zip: { asked: { kind: "zip"; files: Bytes }; answer: Uint8Array };
  unzip: { asked: { kind: "unzip"; archive: Uint8Array }; answer: Bytes };
}

export type Job = Jobs[keyof Jobs]["asked"];

export interface Setup {
  kind: "setup";
  module: WebAssembly.Module;
  shipped: Uint8Array;
}

export type Reply = { message: Message } | { answer: Jobs[keyof Jobs]["answer"] } | { failure: string };

/** Of all the files of one inventory. */
export const limits = { megabytes: 500, files: 5000 };
