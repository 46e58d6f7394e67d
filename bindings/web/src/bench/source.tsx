// A file at one of its lines, to read: a script, a table or a sheet.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { isScript, textOf } from "../keep/files";
import { Dialog } from "../parts/dialog";
import { Editor } from "../parts/editor";
import { Table } from "../parts/table";
import type { Cells } from "../program/results";
import type { Variant } from "../program/runner";
import { useRun } from "../program/use_run";
import { router } from "../route";
import { shippedText } from "../shipped";
import { type Place, columnLetters, parsePlace, plainPath } from "../text/place";
import { useBench } from "./bench";
import { Result } from "./result";

const headingRows = 1;

function Rows({ cells, place, isPlaceShown }: { cells: Cells; place: Place; isPlaceShown: boolean }) {
  const body = useRef<HTMLTableSectionElement>(null);
  const width = Math.max(0, ...cells.rows.map((row) => row.cells.findLastIndex(Boolean) + 1));
  const columns = Array.from({ length: width }, (_, i) => i + 1);
  useLayoutEffect(() => {
    (body.current?.querySelector("td.marked") ?? body.current?.querySelector(".marked th"))?.scrollIntoView({
      block: "nearest",
      inline: "center",
    });
  }, [cells]);
  return (
    <Table label={place.file} look="sheet">
      <thead>
        <tr>
          <td />
          {columns.map((column) => (
            <th scope="col">{columnLetters(column)}</th>
          ))}
        </tr>
      </thead>
      <tbody ref={body}>
        {cells.rows.map((row) => {
          const isMeant = isPlaceShown && row.line === place.line;
          return (
            <tr class={isMeant ? "marked" : undefined} aria-current={isMeant}>
              <th scope="row">{row.line}</th>
              {columns.map((column) => (
                <td class={isMeant && column === place.column ? "marked" : undefined} title={row.cells[column - 1]}>
                  {row.cells[column - 1]}
                </td>
              ))}
            </tr>
          );
        })}
      </tbody>
    </Table>
  );
}

/** Its cells are those that the program reads. */
export function Sheet({ place, count, variant }: { place: Place; count: number; variant?: Variant }) {
  const { runner } = useBench();
  const [sheet, setSheet] = useState(place.sheet);
  const [first, setFirst] = useState(Math.max((place.line ?? 1) - 5, 1));
  const path = `${place.isShipped ? "/refcarbon" : (variant?.folder ?? "inventory")}/${plainPath(place.file)}`;
  const words = [
    "script",
    "/refcarbon/page/cells.lua",
    path,
    `:${sheet ?? ""}`,
    ...[headingRows, first, first + count - 1].map(String),
  ];
  const answer = useRun<Cells>(runner, { words, variant, isUrgent: true });
  const known = useRef<Cells>();
  const cells = (known.current = answer.results?.[0] ?? known.current);
  const choose = (name: string) => {
    setSheet(name);
    setFirst(1);
  };
  return (
    <div class="stack">
      <Result of={answer}>
        {([found]) => found && <Rows cells={found} place={place} isPlaceShown={sheet === place.sheet} />}
      </Result>
      <div class="row">
        {cells && cells.sheets.length > 1 && (
          <label>
            Sheet{" "}
            <select value={sheet ?? cells.sheet} onChange={({ currentTarget }) => choose(currentTarget.value)}>
              {cells.sheets.map((name) => (
                <option value={name}>{name}</option>
              ))}
            </select>
          </label>
        )}
        {first > 1 && <button onClick={() => setFirst(Math.max(first - count, 1))}>Earlier rows</button>}
        {cells?.more && <button onClick={() => setFirst(first + count)}>Later rows</button>}
      </div>
    </div>
  );
}

export function Source({
  place: whole,
  variant,
  onClose,
  onLeave,
}: {
  place: string;
  variant?: Variant;
  onClose: () => void;
  onLeave: () => void;
}) {
  const { inventory } = useBench();
  const place = parsePlace(whole);
  const { file, isShipped, line } = place;
  return (
    <Dialog title={whole.replace(/^refcarbon:/, "")} kind="wide" onClose={onClose}>
      <div class="stack">
        {isScript(file) ? (
          <Editor
            path={file}
            line={line}
            text={isShipped ? shippedText(file) : textOf((variant ?? inventory).files, plainPath(file))}
          />
        ) : (
          <Sheet place={place} count={11} variant={variant} />
        )}
        {isShipped ? (
          <p class="muted">This file comes with refcarbon.</p>
        ) : variant ? (
          <p class="muted">{variant.folder} has this file.</p>
        ) : (
          <p>
            <a href={router.linkTo({ view: "files", place: whole })} onClick={onLeave}>
              Open it under Files
            </a>
          </p>
        )}
      </div>
    </Dialog>
  );
}
