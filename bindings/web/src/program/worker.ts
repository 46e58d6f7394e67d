// A worker does one job at a time. It has no storage and no network to give to the program.
import { unzipSync, zipSync } from "fflate";
import { runCommand } from "./command";
import { type Bytes, type Job, type Reply, type Setup, limits } from "./protocol";

let program: { module: WebAssembly.Module; shipped: Bytes } | undefined;

const reply = (what: Reply) => postMessage(what);

function unzip(archive: Uint8Array): Bytes {
  let size = 0;
  let count = 0;
  const files = unzipSync(archive, {
    filter(file) {
      size += Math.max(file.originalSize, file.size);
      if (size > limits.megabytes * 2 ** 20 || ++count > limits.files)
        throw new Error(`it unpacks to more than ${limits.megabytes} MB or ${limits.files} files`);
      return !/[/\\]$/.test(file.name);
    },
  });
  return new Map(Object.entries(files));
}

function zip(files: Bytes): Uint8Array {
  const isPacked = (name: string) => /\.(xlsx|xlsm|gz|zip)$/i.test(name);
  return zipSync(
    Object.fromEntries([...files].map(([name, bytes]) => [name, [bytes, { level: isPacked(name) ? 0 : 6 }]])),
  );
}

async function work(job: Job) {
  if (job.kind === "zip") return zip(job.files);
  if (job.kind === "unzip") return unzip(job.archive);
  if (!program) throw new Error("the worker has no program");
  return runCommand(program.module, program.shipped, job, (message) => reply({ message }));
}

onmessage = ({ data }: MessageEvent<Setup | Job>) => {
  if (data.kind === "setup") {
    const files = unzipSync(data.shipped, { filter: ({ name }) => /^(scripts|factors|page)\//.test(name) });
    program = { module: data.module, shipped: new Map(Object.entries(files)) };
  } else {
    work(data).then(
      (answer) => reply({ answer }),
      (thrown: unknown) => reply({ failure: thrown instanceof Error ? thrown.message : String(thrown) }),
    );
  }
};
