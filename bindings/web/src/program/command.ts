// Runs the command once, in a fresh instance of the program with a file system in memory.
import { type Message, readMessage } from "./messages";
import type { Bytes, Command, Outcome } from "./protocol";

interface FileSystem {
  mkdirTree(path: string): void;
  writeFile(path: string, bytes: Uint8Array, options: { canOwn: boolean }): void;
  readFile(path: string): Uint8Array;
  readdir(path: string): string[];
  analyzePath(path: string): { object: { mode: number } | null };
  isDir(mode: number): boolean;
  chdir(path: string): void;
}

interface Program {
  FS: FileSystem;
  callMain(words: string[]): void;
}

/** Emscripten's loader, which stands before this file in the worker. */
declare function createRefcarbon(settings: object): Promise<Program>;

const mostPrinted = 1000;

/** Takes a stream a byte at a time. */
class Gathered {
  private bytes = new Uint8Array(1 << 12);
  private size = 0;

  add(byte: number): void {
    if (this.size === this.bytes.length) {
      const larger = new Uint8Array(2 * this.size);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes[this.size++] = byte;
  }

  take(): string {
    const text = new TextDecoder().decode(this.bytes.subarray(0, this.size));
    this.size = 0;
    return text;
  }
}

function writeFiles(system: FileSystem, root: string, files: Bytes): void {
  system.mkdirTree(root);
  for (const [name, bytes] of files) {
    const path = `${root}/${name}`;
    system.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    system.writeFile(path, bytes, { canOwn: true });
  }
}

function readFiles(system: FileSystem, path: string, name = "", files: Bytes = new Map()): Bytes {
  const node = system.analyzePath(path).object;
  if (node && system.isDir(node.mode)) {
    for (const inner of system
      .readdir(path)
      .filter((each) => each !== "." && each !== "..")
      .sort())
      readFiles(system, `${path}/${inner}`, name ? `${name}/${inner}` : inner, files);
  } else if (node) {
    files.set(name, system.readFile(path));
  }
  return files;
}

function resultsIn(text: string): unknown[] | undefined {
  if (!text.startsWith("{")) return undefined;
  try {
    return (JSON.parse(text) as { results: unknown[] }).results;
  } catch {
    return []; // a failure cut it short, and its error is among the messages
  }
}

export async function runCommand(
  module: WebAssembly.Module,
  shipped: Bytes,
  command: Command,
  tell: (message: Message) => void,
): Promise<Outcome> {
  const output = new Gathered();
  const line = new Gathered();
  let status: number | undefined;
  let printed = 0;
  const takeLine = () => {
    const message = readMessage(line.take());
    if (message.type !== "print" || ++printed <= mostPrinted) tell(message);
  };
  const program = await new Promise<Program>((resolve, reject) => {
    createRefcarbon({
      instantiateWasm(imports: WebAssembly.Imports, ready: (instance: WebAssembly.Instance) => void) {
        WebAssembly.instantiate(module, imports).then(ready, reject);
        return {};
      },
      stdin: () => null,
      stdout: command.collect ? () => undefined : (byte: number) => output.add(byte),
      stderr: (byte: number) => (byte === 10 ? takeLine() : line.add(byte)),
      printErr: () => undefined,
      quit(code: number, thrown: Error) {
        if (thrown.name === "ExitStatus") status = code;
        throw thrown;
      },
    }).then(resolve, reject);
  });
  writeFiles(program.FS, "/refcarbon", shipped);
  writeFiles(program.FS, "/work", command.files);
  program.FS.chdir("/work");
  try {
    program.callMain([...command.words]);
  } catch (thrown) {
    if (status === undefined) throw thrown;
  }
  const text = output.take();
  const results = resultsIn(text);
  const written: Bytes = command.collect ? readFiles(program.FS, command.collect) : new Map<string, Uint8Array>();
  return { status: status ?? 0, results: results ?? [], text: results ? "" : text, written };
}
