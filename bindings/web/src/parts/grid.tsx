// A small CSV file as cells to type in. Cells that were copied in a spreadsheet can be pasted.
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { type Row, csvText, parseCsv, pastedCells, shownCell, withCell } from "../text/csv";
import { columnLetters } from "../text/place";
import { Table } from "./table";

interface Props {
  path: string;
  text: string;
  line?: number;
  faults: { line?: number; text: string }[];
  /** With a label, it is more than a keystroke. */
  onChange: (text: string, label?: string) => void;
}

const pageRows = 100;

export function Grid({ path, text, line, faults, onChange }: Props) {
  const csv = useMemo(() => parseCsv(text), [text]);
  const { rows } = csv;
  const element = useRef<HTMLDivElement>(null);
  const [page, setPage] = useState(0);
  const [wanted, setWanted] = useState<{ row: number }>();
  const reach = (row: number) => {
    setPage(Math.floor(Math.max(row - 1, 0) / pageRows));
    setWanted({ row });
  };
  useLayoutEffect(() => {
    if (line) reach(rows.findLastIndex((row) => row.line <= line));
  }, [line]);
  useLayoutEffect(
    () => element.current?.querySelector<HTMLElement>(`[data-row="${wanted?.row ?? -1}"] input`)?.focus(),
    [wanted],
  );

  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 1);
  const columns = Array.from({ length: width }, (_, column) => column);
  const start = 1 + pageRows * Math.min(page, Math.floor(Math.max(rows.length - 2, 0) / pageRows));
  const shown = [...rows.entries()].filter(([i]) => i === 0 || (i >= start && i < start + pageRows));
  const sizes = columns.map((column) =>
    Math.min(Math.max(4, ...shown.map(([, { cells }]) => cells[column]?.length ?? 0)), 40),
  );
  const blank = columns.map(() => "");

  const put = (row: number, column: number, block: string[][], label?: string) => {
    const next: (Row | string[])[] = [...rows];
    for (const [down, values] of block.entries())
      next[row + down] = values.reduce(
        (cells, value, right) => withCell(cells, column + right, value),
        rows[row + down]?.cells ?? blank,
      );
    onChange(csvText(csv, next), label);
  };
  const paste = (event: ClipboardEvent, row: number, column: number) => {
    const copied = event.clipboardData?.getData("text/plain") ?? "";
    if (!/[\t\r\n]/.test(copied)) return;
    event.preventDefault();
    put(row, column, pastedCells(copied), `Pasted cells into ${path}`);
  };
  const addRow = () => {
    put(rows.length, 0, [blank]);
    reach(rows.length);
  };
  const removeRow = (row: Row, i: number) => {
    onChange(
      csvText(
        csv,
        rows.filter((each) => each !== row),
      ),
      `Removed line ${row.line} of ${path}`,
    );
    reach(Math.min(i, rows.length - 2));
  };
  const addColumn = () =>
    onChange(
      csvText(
        csv,
        rows.map(({ cells }, i) => withCell(cells, width, i === 0 ? "new" : "")),
      ),
    );

  return (
    <div class="stack" ref={element}>
      <Table label={path} look="cells">
        <tbody>
          {shown.map(([i, row]) => {
            const fault = faults.find((each) => each.line === row.line);
            return (
              <tr
                key={i}
                data-row={i}
                class={fault ? "faulty" : row.line === line ? "marked" : undefined}
                title={fault?.text}
              >
                <th scope="row">{row.line}</th>
                {columns.map((column) => (
                  <td>
                    <input
                      aria-label={`${(i > 0 && rows[0]?.cells[column]) || `column ${columnLetters(column + 1)}`}, line ${row.line}`}
                      style={{ minWidth: `${(sizes[column] ?? 0) + 3}ch` }}
                      size={1}
                      spellcheck={false}
                      value={shownCell(row.cells[column] ?? "")}
                      onInput={({ currentTarget }) => put(i, column, [[currentTarget.value]])}
                      onPaste={(event) => paste(event, i, column)}
                    />
                  </td>
                ))}
                <td class="end">
                  {i > 0 && (
                    <button class="quiet" aria-label={`Remove line ${row.line}`} onClick={() => removeRow(row, i)}>
                      ×
                    </button>
                  )}
                </td>
              </tr>
            );
          })}
        </tbody>
      </Table>
      <div class="row">
        <button onClick={addRow}>Add a row</button>
        <button onClick={addColumn}>Add a column</button>
        {start > 1 && <button onClick={() => reach(start - pageRows)}>Earlier rows</button>}
        {start + pageRows < rows.length && <button onClick={() => reach(start + pageRows)}>Later rows</button>}
      </div>
    </div>
  );
}
