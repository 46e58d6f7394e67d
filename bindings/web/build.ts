// build.mjs BUILD VERSION: writes BUILD/refcarbon.html. It runs in the project's root.
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { zipSync } from "fflate";
import { marked } from "marked";

const [folder = "build", version = ""] = process.argv.slice(2);
const source = "bindings/web/src";
const mostBytes = 4_000_000;
const bundledPackages = new Set<string>();

const textOf = (path: string) => readFileSync(path, "utf8");

async function bundle(entry: string): Promise<string> {
  const { outputFiles, metafile } = await build({
    entryPoints: [`${source}/${entry}`],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    legalComments: "none",
    target: ["chrome110", "firefox115", "safari16.4"],
    loader: { ".woff2": "dataurl" },
    define: { VERSION: JSON.stringify(version) },
  });
  for (const input of Object.keys(metafile.inputs)) {
    const home = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0];
    if (home) bundledPackages.add(home);
  }
  return outputFiles[0]?.text ?? "";
}

function licenceOf(home: string): string {
  const { name, version } = JSON.parse(textOf(`${home}/package.json`)) as { name: string; version: string };
  const file = readdirSync(home).find((each) => /^licen[cs]e/i.test(each));
  if (!file) throw new Error(`${name} has no licence file`);
  return `\n\n==== ${name} ${version} ====\n\n${textOf(`${home}/${file}`)}`;
}

function filesBelow(path: string, name = path): [string, Uint8Array][] {
  return readdirSync(path, { withFileTypes: true }).flatMap((entry) => {
    const [inner, innerName] = [`${path}/${entry.name}`, `${name}/${entry.name}`];
    if (entry.isDirectory()) return filesBelow(inner, innerName);
    return entry.name.endsWith("~") ? [] : [[innerName, readFileSync(inner)]];
  });
}

/** The same files give the same bytes. */
function archive(files: [string, Uint8Array][]): string {
  const sorted = files.sort(([a], [b]) => (a < b ? -1 : 1));
  return Buffer.from(zipSync(Object.fromEntries(sorted), { level: 9, mtime: "2000-01-01T12:00" })).toString("base64");
}

/** As HTML, without pictures. Its contents are the README's. */
function manual(): [string, Uint8Array][] {
  const contents = /^## The manual\n+(\|.*\n+)+/m.exec(textOf("README.md"))?.[0];
  if (!contents) throw new Error("README.md has no tables under “The manual”");
  const pages = readdirSync("docs").filter((name) => name.endsWith(".md"));
  const texts = [["README.md", contents], ...pages.map((name) => [name, textOf(`docs/${name}`)])];
  return texts.map(([name = "", text = ""]) => [
    `manual/${name}`,
    Buffer.from(marked(text.replace(/^!\[.*\n/gm, ""), { async: false })),
  ]);
}

const script = await bundle("main.tsx");
const style = await bundle("style/page.css");
const worker = textOf(`${folder}/wasm/refcarbon.js`) + (await bundle("program/worker.ts"));
const licences = textOf(`${folder}/wasm/notices.txt`) + [...bundledPackages].sort().map(licenceOf).join("");
if (/<!--/.test(script) && /<script/i.test(script)) throw new Error("a browser would not find the script's end");

const parts: Record<string, string> = {
  script,
  style,
  hash: createHash("sha256").update(script).digest("base64"),
  shipped: archive([
    ...filesBelow("scripts"),
    ...filesBelow("factors"),
    ...filesBelow(`${source}/lua`, "page"),
    ...manual(),
    ["docs/cookbook.md", readFileSync("docs/cookbook.md")],
    ["program/refcarbon.wasm", readFileSync(`${folder}/wasm/refcarbon.wasm`)],
    ["program/worker.js", Buffer.from(worker)],
    ["licences.txt", Buffer.from(licences)],
  ]),
};
const page = Buffer.from(
  textOf(`${source}/page.html`).replace(/\{\{(\w+)\}\}/g, (_, name: string) => parts[name] ?? ""),
);
if (page.length >= mostBytes) throw new Error(`the page has ${page.length} bytes, and must stay under ${mostBytes}`);
writeFileSync(`${folder}/refcarbon.html`, page);
