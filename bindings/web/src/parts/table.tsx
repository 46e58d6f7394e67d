// A table that is one stop for the Tab key. The arrow keys move among its figures and cells.
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

const controls = "button, input, a";
const steps: Record<string, [down: number, right: number] | undefined> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

function neighbour(from: HTMLElement, [down, right]: [number, number]): HTMLElement | undefined {
  const [table, row, column = 0] = [
    from.closest("table"),
    from.closest("tr"),
    from.closest<HTMLTableCellElement>("td, th")?.cellIndex,
  ];
  if (!table || !row) return undefined;
  const inRow = [...row.querySelectorAll<HTMLElement>(controls)];
  if (right) return inRow[inRow.indexOf(from) + right];
  for (let i = row.rowIndex + down; table.rows[i]; i += down) {
    const found = (table.rows[i]?.cells[column]?.querySelector(controls) ??
      table.rows[i]?.querySelector(controls)) as HTMLElement | null;
    if (found) return found;
  }
  return undefined;
}

function move(event: KeyboardEvent): void {
  const from = event.target as HTMLElement;
  const isText = from instanceof HTMLInputElement;
  const step = steps[isText && event.key === "Enter" ? "ArrowDown" : event.key];
  if (
    !step ||
    event.shiftKey ||
    event.altKey ||
    from.closest("dialog") !== (event.currentTarget as HTMLElement).closest("dialog")
  )
    return;
  if (
    isText &&
    ((step[1] < 0 && from.selectionStart !== 0) || (step[1] > 0 && from.selectionEnd !== from.value.length))
  )
    return;
  const to = neighbour(from, step);
  if (!to) return;
  event.preventDefault();
  to.focus();
  if (to instanceof HTMLInputElement) to.select();
}

export function Table({ label, look, children }: { label: string; look?: string; children: ComponentChildren }) {
  const frame = useRef<HTMLDivElement>(null);
  const stop = useRef<EventTarget | null>(null);
  const settle = () => {
    const all = [...(frame.current?.querySelectorAll<HTMLElement>(controls) ?? [])];
    const chosen = all.find((each) => each === stop.current) ?? all[0];
    for (const each of all) each.tabIndex = each === chosen ? 0 : -1;
    if (frame.current) frame.current.tabIndex = chosen ? -1 : 0;
  };
  useLayoutEffect(settle);
  const follow = ({ target }: FocusEvent) => {
    stop.current = target;
    settle();
  };
  return (
    <div class="table" ref={frame} role="group" aria-label={label} onKeyDown={move} onFocusIn={follow}>
      <table class={look} aria-label={label}>
        {children}
      </table>
    </div>
  );
}

/** The first `words` columns hold text, and the others figures. A unit follows a heading after a line end. */
export function Head({ names, words = 1 }: { names: string[]; words?: number }) {
  return (
    <thead>
      <tr>
        {names.map((name, i) => {
          const [heading, unit] = name.split("\n");
          return (
            <th scope="col" class={i < words ? "words" : undefined}>
              {heading} {unit && <small>{unit}</small>}
            </th>
          );
        })}
      </tr>
    </thead>
  );
}

/** A cell with a bar between two values, on a scale that holds zero and all of `among`. */
export function Bar({ from = 0, to, among }: { from?: number; to: number; among: number[] }) {
  const [least, most] = [Math.min(0, ...among), Math.max(0, ...among)];
  const at = (value: number) => (100 * (value - least)) / (most - least || 1);
  return (
    <td class="bar" aria-hidden="true">
      <div>
        <i
          class={to < from ? "less" : undefined}
          style={{ left: `${at(Math.min(from, to))}%`, width: `${Math.abs(at(to) - at(from))}%` }}
        />
        <b style={{ left: `${at(0)}%` }} />
      </div>
    </td>
  );
}
