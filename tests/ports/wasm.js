#!/usr/bin/env node
// wasm.js FOLDER ARGUMENT...: runs the WebAssembly build in FOLDER as the command, on this machine's files.
// REFCARBON_RUNS repeats the command with one compiled module, as the page does, and shows the last run.
"use strict";
const fs = require("node:fs");
const path = require("node:path");

const [folder, ...words] = process.argv.slice(2);
const createRefcarbon = require(path.resolve(folder, "refcarbon.js"));
const compiled = new WebAssembly.Module(fs.readFileSync(path.join(folder, "refcarbon.wasm")));

function mountFolders({ FS }) {
  const { NODEFS } = FS.filesystems;
  const { readlink } = NODEFS.node_ops; // which garbles a link's target
  NODEFS.node_ops.readlink = (node) => (FS.isLink(node.mode) ? fs.readlinkSync(NODEFS.realPath(node)) : readlink(node));
  for (const entry of fs.readdirSync("/", { withFileTypes: true })) {
    const root = `/${entry.name}`;
    if (entry.isDirectory() && !["/dev", "/proc", "/refcarbon"].includes(root)) {
      FS.mkdirTree(root);
      FS.mount(NODEFS, { root }, root);
    }
  }
  FS.symlink(path.resolve(__dirname, "../.."), "/refcarbon");
  FS.chdir(process.cwd());
}

async function run() {
  const ran = { out: [], err: [], status: 0 };
  const program = await createRefcarbon({
    instantiateWasm: (imports, done) => WebAssembly.instantiate(compiled, imports).then(done),
    stdout: (byte) => ran.out.push(byte),
    stderr: (byte) => ran.err.push(byte),
    quit(status, thrown) {
      ran.status = status;
      throw thrown;
    },
  });
  mountFolders(program);
  try {
    program.callMain([...words]);
  } catch (thrown) {
    if (thrown.name !== "ExitStatus") throw thrown;
  }
  return ran;
}

async function main() {
  for (let left = Number(process.env.REFCARBON_RUNS ?? 1); left > 1; left--) await run();
  const { out, err, status } = await run();
  process.stdout.write(Buffer.from(out));
  process.stderr.write(Buffer.from(err));
  process.exitCode = status;
}

main();
