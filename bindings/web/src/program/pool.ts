// Gives jobs to a few workers. A job is stopped by ending its worker.
import { once, shippedArchive, shippedBytes, shippedText } from "../shipped";
import type { Message } from "./messages";
import type { Job, Jobs, Reply, Setup } from "./protocol";

export interface Handling {
  signal?: AbortSignal;
  onMessage?: (message: Message) => void;
  /** Someone waits for it, so it does not queue. */
  isUrgent?: boolean;
}

const size = Math.min(Math.max(navigator.hardwareConcurrency, 2), 4);
const idle: Worker[] = [];
const waiting: (() => void)[] = [];
let busy = 0;

const compiled = once(() => WebAssembly.compile(shippedBytes("program/refcarbon.wasm") as BufferSource));
const address = once(() =>
  URL.createObjectURL(new Blob([shippedText("program/worker.js")], { type: "text/javascript" })),
);

async function newWorker(): Promise<Worker> {
  const setup: Setup = { kind: "setup", module: await compiled(), shipped: shippedArchive() };
  const worker = new Worker(address());
  worker.postMessage(setup);
  return worker;
}

function converse(worker: Worker, job: Job, { signal, onMessage }: Handling): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const fail = (reason: string) => {
      signal?.removeEventListener("abort", stop);
      worker.onmessage = null;
      worker.terminate();
      reject(new Error(reason));
    };
    const stop = () => fail("it was stopped");
    if (signal?.aborted) return stop();
    signal?.addEventListener("abort", stop);
    worker.onerror = (event) => fail(event.message || "the worker could not start");
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("message" in data) return onMessage?.(data.message);
      if ("failure" in data) return fail(data.failure);
      signal?.removeEventListener("abort", stop);
      if (idle.length < size) idle.push(worker);
      else worker.terminate();
      resolve(data.answer);
    };
    worker.postMessage(job);
  });
}

export async function perform<J extends Job>(job: J, handling: Handling = {}): Promise<Jobs[J["kind"]]["answer"]> {
  while (busy >= size && !handling.isUrgent) await new Promise<void>((wake) => waiting.push(wake));
  busy++;
  try {
    handling.signal?.throwIfAborted();
    return (await converse(idle.pop() ?? (await newWorker()), job, handling)) as Jobs[J["kind"]]["answer"];
  } finally {
    busy--;
    waiting.shift()?.();
  }
}
