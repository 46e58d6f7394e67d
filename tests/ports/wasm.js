#!/usr/bin/env node
// wasm.js FOLDER ARGUMENT...: runs the WebAssembly build in FOLDER as the command, on this machine's files.
// With REFCARBON_PROGRESS set, standard error also gets each report of progress.
"use strict";
const fs = require("node:fs");
const path = require("node:path");

const [folder, ...words] = process.argv.slice(2);
const written = { 1: [], 2: [] };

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

function onProgress(task, done) {
  written[2].push(...Buffer.from(`progress: ${task}: ${done}\n`));
}

require(path.resolve(folder, "refcarbon.js"))({
  wasmBinary: fs.readFileSync(path.join(folder, "refcarbon.wasm")),
  stdout: (byte) => written[1].push(byte),
  stderr: (byte) => written[2].push(byte),
  onProgress: process.env.REFCARBON_PROGRESS && onProgress,
  quit(status, thrown) {
    process.exitCode = status;
    throw thrown;
  },
}).then((program) => {
  mountFolders(program);
  try {
    program.callMain(words);
  } catch (thrown) {
    if (thrown.name !== "ExitStatus") throw thrown;
  }
  process.stdout.write(Buffer.from(written[1]));
  process.stderr.write(Buffer.from(written[2]));
});
