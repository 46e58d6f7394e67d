import { useMemo, useState } from "preact/hooks";
import { change, changeScript, useBench } from "../bench/bench";
import { FileEditor } from "../bench/file_editor";
import { addFiles } from "../bench/intake";
import { Problems } from "../bench/problems";
import {
  type Files as FileMap,
  clashOf,
  isCsv,
  isEditable,
  isScript,
  isTable,
  pathProblem,
  scriptName,
  textOf,
} from "../keep/files";
import { Ask } from "../parts/dialog";
import { ManualLink } from "../parts/manual";
import { Pick, download } from "../parts/pick";
import { attempt } from "../parts/toast";
import { router } from "../route";
import { appendEntry, pathLiteral } from "../text/inventory_script";
import { textIn, tokensOf } from "../text/lua_table";
import { type Place, parsePlace, plainPath } from "../text/place";
import { withSetting } from "../text/settings";
import { size } from "../text/words";

/** The tables that no script names, by themselves or by their folder. */
function unnamedTables(files: FileMap): Set<string> {
  const texts = [...files.keys()]
    .filter(isScript)
    .flatMap((path) => tokensOf(textOf(files, path)).flatMap((token) => textIn(token) ?? []));
  const names = texts.map((text) => plainPath(text).replace(/^(\.\.\/)+|\/$/g, ""));
  const isNamed = (path: string) => names.some((name) => name === "." || `/${path}/`.includes(`/${name}/`));
  return new Set([...files.keys()].filter((path) => isTable(path) && !isNamed(path)));
}

function checkNewPath(files: FileMap, path: string): void {
  const clash = clashOf(files, path);
  const problem = pathProblem(path) ?? (clash && `there is already ${clash}`);
  if (problem) throw new Error(`choose another name: ${problem}`);
}

function OneFile({ place, isUnnamed }: { place: Place; isUnnamed: boolean }) {
  const { inventory } = useBench();
  const [asText, setAsText] = useState(false);
  const path = plainPath(place.file);
  const bytes = inventory.files.get(path)?.bytes ?? new Uint8Array();
  const rename = (name: string) => {
    checkNewPath(inventory.files, name);
    change(
      inventory,
      `Renamed ${path} to ${name}`,
      [
        [path, null],
        [name, bytes],
      ],
      ". Change its name in the scripts too",
    );
    router.go({ place: name });
  };
  const use = () => {
    const isOfOtherSectors = isEditable(inventory.files, path) && /^.*\bco2e_kt\b/.test(textOf(inventory.files, path));
    changeScript(inventory, `Listed ${path} in ${scriptName}`, (source) =>
      isOfOtherSectors
        ? withSetting(source, "key_categories.other_sectors", path)
        : appendEntry(source, "data", pathLiteral(path)),
    );
  };
  return (
    <section class="panel">
      <header>
        <h2>{path}</h2>
        <span class="muted">{size(bytes.length)}</span>
        <div class="tools">
          {isCsv(path) && isEditable(inventory.files, path) && (
            <button class="quiet" onClick={() => setAsText(!asText)}>
              {asText ? "Show as cells" : "Show as text"}
            </button>
          )}
          <button class="quiet" onClick={() => download(path.replace(/.*\//, ""), bytes)}>
            Download
          </button>
          {path !== scriptName && (
            <Ask
              opener="Rename"
              look="quiet"
              title={`Rename ${path}`}
              label="Name"
              action="Rename"
              first={path}
              onAnswer={rename}
            />
          )}
          {path !== scriptName && (
            <button class="quiet" onClick={() => change(inventory, `Removed ${path}`, [[path, null]])}>
              Remove
            </button>
          )}
        </div>
      </header>
      {isUnnamed && (
        <p class="note warn">
          No script names this table, so its figures do not count.{" "}
          <button onClick={() => attempt(use)}>Use it in the inventory</button>
        </p>
      )}
      <FileEditor place={place} asText={asText} />
    </section>
  );
}

const tableKinds = {
  "Supply and use of fuel": "country,year,fuel,flow,value,unit",
  "Activities, such as coal mined": "country,year,category,activity,value,unit",
  "Measured emissions": "country,year,category,gas,value,unit,fuel",
  "Your own factors": "fuel,factor,value,unit,source",
  "Sectoral CO₂, to compare with": "country,year,group,co2_kt",
  "Notation keys, with their reasons": "category,fuel,gas,key,reason,included_in",
  "Categories of your own, such as plants": "category,title,parent",
  "Other sectors, for the key categories": "year,category,title,gas,co2e_kt,uncertainty",
};

function NewTable() {
  const { inventory } = useBench();
  const [header, setHeader] = useState(Object.values(tableKinds)[0] ?? "");
  const create = (name: string) => {
    const path = isCsv(name) ? name : `${name}.csv`;
    checkNewPath(inventory.files, path);
    change(inventory, `Added ${path}`, [[path, `${header}\n${header.replace(/[^,]/g, "")}\n`]]);
    router.go({ place: path });
  };
  return (
    <Ask opener="New table" title="A new table" label="Its file’s name" action="Add" onAnswer={create}>
      <label class="field">
        What it holds
        <select value={header} onChange={({ currentTarget }) => setHeader(currentTarget.value)}>
          {Object.entries(tableKinds).map(([name, columns]) => (
            <option value={columns}>{name}</option>
          ))}
        </select>
      </label>
    </Ask>
  );
}

export function Files() {
  const { inventory } = useBench();
  const { files } = inventory;
  const wanted = parsePlace(router.route.place ?? scriptName);
  const place = files.has(plainPath(wanted.file)) ? wanted : parsePlace(scriptName);
  const unnamed = useMemo(() => unnamedTables(files), [files]);
  const paths = [
    scriptName,
    ...[...files.keys()].filter((path) => path !== scriptName && !path.startsWith(".")).sort(),
  ];
  return (
    <div class="split">
      <div class="stack">
        <ul class="choices" aria-label="Files">
          {paths.map((path) => (
            <li key={path}>
              <a href={router.linkTo({ place: path })} aria-current={path === plainPath(place.file)}>
                {path} {unnamed.has(path) && <span class="tag warn">not used</span>}
              </a>
            </li>
          ))}
        </ul>
        <div class="row">
          <Pick label="Add files" take={(intake) => addFiles(inventory, intake)} />
          <NewTable />
        </div>
        <small>
          The manual has <ManualLink to="tables.md">each table’s columns and units</ManualLink>.
        </small>
      </div>
      <div class="stack">
        <OneFile key={place.file} place={place} isUnnamed={unnamed.has(plainPath(place.file))} />
        <Problems />
      </div>
    </div>
  );
}
