// What differs in the year in view between the inventory and another state of it, by `diff`.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { categoryName } from "../catalogue";
import { Head, Table } from "../parts/table";
import { remarksOf } from "../program/messages";
import { type CategoryDifference, type Difference, type Parts, inYear } from "../program/results";
import type { Variant } from "../program/runner";
import { type Answer, useRun } from "../program/use_run";
import { gasName, lineName, number } from "../text/words";
import { lineOption, useBench, useWordsFor } from "./bench";
import { Figure, Result } from "./result";
import { gwpOptions } from "./sector";

interface Change extends Parts {
  name: string;
  /** From 1 for a total. */
  depth: number;
  /** Those of `explain`. */
  options: string[];
  /** In each state: a number, a notation key or nothing. */
  values: [number | string | null, number | string | null];
}

interface Looks {
  /** Of the two states. */
  headings: [string, string];
  showsParts?: boolean;
  variant: Variant;
  /** The variant is the second of the two. */
  isNewer?: boolean;
}

/** As deep as 1.A.3.b. */
const depthAtFirst = 4;

/** They are of two inventories, and Findings has those of this one. */
export const withoutNotices = <T,>(answer: Answer<T>) => ({ ...answer, messages: remarksOf(answer.messages, "error") });

const signed = (value: number) => (value ? number(value, Math.abs(value) < 0.1 ? 3 : 1, true) : "");

function Cells({ change, headings, variant, isNewer }: Looks & { change: Change }) {
  const { name, options, values, change_kt } = change;
  const sides = values.map((value, i) => ({
    value,
    title: `${name}: ${headings[i]?.toLowerCase() ?? ""}`,
    options,
    variant: i === (isNewer ? 1 : 0) ? variant : undefined,
  }));
  const parts = sides.filter(({ value }) => typeof value === "number");
  const rule =
    parts.length === 2 ? "is the second figure less the first." : "is all of it: only one side has a figure.";
  return (
    <>
      {sides.map(({ value, ...side }) => (
        <td>{typeof value === "number" ? <Figure {...side} value={value} /> : (value ?? "–")}</td>
      ))}
      <td>
        <Figure title={`${name}: change`} rule={rule} parts={parts} text={signed(change_kt)} />
      </td>
    </>
  );
}

function ChangeTable({ title, unit, changes, ...looks }: Looks & { title: string; unit: string; changes: Change[] }) {
  const [showsAll, setShowsAll] = useState(false);
  if (changes.length === 0) return <p>{title}: no change.</p>;
  const top = changes.filter(({ depth }) => depth <= depthAtFirst);
  const shown = showsAll || top.length === 0 ? changes : top;
  const columns = [
    ...looks.headings,
    "Change",
    ...(looks.showsParts ? ["By data", "By factors", "By adjustments"] : []),
  ];
  return (
    <>
      <Table label={title} look="tree">
        <Head names={[title, ...columns.map((name) => `${name}\n${unit}`)]} />
        <tbody>
          {shown.map((row) => (
            <tr class={row.depth === 1 ? "total" : undefined}>
              <th scope="row" style={{ "--depth": row.depth - 1 }}>
                {row.name}
              </th>
              <Cells change={row} {...looks} />
              {looks.showsParts &&
                [row.data_kt, row.factors_kt, row.adjustments_kt].map((part) => <td class="muted">{signed(part)}</td>)}
            </tr>
          ))}
        </tbody>
      </Table>
      {shown.length < changes.length && (
        <div>
          <button onClick={() => setShowsAll(true)}>Show the lower categories too</button>
        </div>
      )}
    </>
  );
}

function Categories({ rows, ...looks }: Looks & Pick<CategoryDifference, "rows">) {
  const changed = rows.filter(({ category, change_kt }) => change_kt && category !== "1.D");
  const gases = [...new Set(changed.map(({ gas }) => gas))].sort((a, b) => Number(b === "CO2e") - Number(a === "CO2e"));
  const [wanted, setWanted] = useState("");
  const gas = gases.includes(wanted) ? wanted : (gases[0] ?? "");
  const changes = changed
    .filter((row) => row.gas === gas)
    .map(
      (row): Change => ({
        ...row,
        name: categoryName(row.category),
        depth: row.category.split(".").length - (row.category.startsWith("1.D") ? 1 : 0),
        options: [`--category=${row.category}`, `--gas=${gas}`, ...gwpOptions()],
        values: [row.old_kt ?? row.old_notation, row.new_kt ?? row.new_notation],
      }),
    );
  return (
    <>
      {gases.length > 1 && (
        <label>
          Gas{" "}
          <select value={gas} onChange={({ currentTarget }) => setWanted(currentTarget.value)}>
            {gases.map((each) => (
              <option value={each}>{gasName(each)}</option>
            ))}
          </select>
        </label>
      )}
      <ChangeTable title="Categories" unit={`kt ${gasName(gas)}`} changes={changes} {...looks} />
    </>
  );
}

const incomplete = { old: "the first", new: "the second", both: "both" };

interface Props extends Looks {
  title: string;
  /** Shown if the two cannot be compared. */
  otherwise?: ComponentChildren;
}

export function Changes({ title, otherwise, ...looks }: Props) {
  const { variant, isNewer } = looks;
  const { runner, reference, year, years } = useBench();
  const folders = isNewer ? ["inventory", variant.folder] : [variant.folder, "inventory"];
  const words = [...useWordsFor("diff", folders), "--format=json", `--year=${year}`];
  const wish = { waits: !reference.isCurrent || years.length === 0 };
  const byFuel = withoutNotices(useRun<Difference>(runner, { words, variant }, wish));
  const byCategory = withoutNotices(
    useRun<CategoryDifference>(runner, { words: [...words, "--by=category", ...gwpOptions()], variant }, wish),
  );
  const known = inYear(reference.results, year)?.rows;
  const fuelRows = inYear(byFuel.results, year)?.rows ?? [];
  const fuels = fuelRows
    .filter(({ level, change_kt }) => level !== "group" && change_kt)
    .map(
      (row): Change => ({
        ...row,
        name: lineName(known?.find(({ level, id }) => level === row.level && id === row.id) ?? row),
        depth: row.level === "total" ? 1 : 2,
        options: [lineOption(row)],
        values: [row.old_co2_kt, row.new_co2_kt],
      }),
    );
  const lacking = fuelRows.find(({ level }) => level === "total")?.incomplete;
  return (
    <Result title={`${title}${year ? ` in ${year}` : ""}`} of={byFuel} otherwise={otherwise}>
      {() => (
        <>
          <Result of={byCategory}>
            {(results) => <Categories rows={inYear(results, year)?.rows ?? []} {...looks} />}
          </Result>
          <ChangeTable title="Reference Approach" unit="kt CO₂" changes={fuels} {...looks} />
          {lacking && fuels.length > 0 && (
            <small>The total is not complete in {incomplete[lacking]}, so a change may be only what was missing.</small>
          )}
          {years.length > 1 && <small>Choose another year at the top to see its changes.</small>}
        </>
      )}
    </Result>
  );
}
