// The energy sector: the tree of categories, down to their fuels and activities.
import { useState } from "preact/hooks";
import { type Subject, changeScript, useBench, useCommand } from "../bench/bench";
import { Chart, type Series } from "../bench/chart";
import { Figure, Result } from "../bench/result";
import { gwpOptions, useSector } from "../bench/sector";
import { potentials } from "../catalogue";
import { scriptName, textOf } from "../keep/files";
import { Head, Table } from "../parts/table";
import { attempt } from "../parts/toast";
import { type Emission, type Emissions, inYear, sectorOf } from "../program/results";
import { router } from "../route";
import { appendEntry, entriesOf, nameIn } from "../text/inventory_script";
import { gasName, groupedBy, number, spelt } from "../text/words";

const colours = ["blue", "slate", "amber", "green", "pink", "violet", "rust", "edge"].map((name) => `var(--${name})`);
/** The sum of the memo items means nothing. */
const memo = "1.D";
const depthOpenAtFirst = 2;

export const noCategories = (
  <p>The categories need the fuel burnt in each, or other activities. Add them under Files.</p>
);

/** A balance alone leaves out 1.B, which can be most of a country's methane. */
export function MissingFugitives() {
  const { inventory, year } = useBench();
  const { results, isCurrent } = useSector();
  const emissions = inYear(results, year);
  const { emissions_kt, notation } = sectorOf(emissions, "1.B") ?? {};
  const hasTotal = typeof sectorOf(emissions)?.emissions_kt === "number";
  if (!isCurrent || !hasTotal || emissions_kt !== null || notation !== "NE") return null;
  const estimate = () => {
    const entries = entriesOf(textOf(inventory.files, scriptName), "adjust");
    const at = entries.findIndex(({ text }) => nameIn(text) === "fugitive");
    if (at < 0)
      changeScript(
        inventory,
        "Added “fugitive”",
        (source) => appendEntry(source, "adjust", '"fugitive"'),
        ". Choose its factors under Settings; Findings tells what it assumes",
      );
    router.go({ view: "adjustments", entry: String((at < 0 ? entries.length : at) + 1) });
  };
  return (
    <p class="note warn">
      The total lacks the fugitive emissions (1.B) of coal mines, oil and gas.{" "}
      <button onClick={() => attempt(estimate)}>Estimate them from the balance</button>
    </p>
  );
}

/** The categories such as 1.A.1, and what the sector has outside them. */
export function CategoryChart({ results }: { results: Emissions[] }) {
  const { year, partialYears } = useBench();
  const isBranch = ({ category, level, gas, depth }: Emission) =>
    level === "total" && gas === "CO2e" && depth === 3 && /^1\.[^D]/.test(category);
  const branches = results.flatMap((each) => each.rows.filter(isBranch).map((row) => ({ ...row, year: each.year })));
  const series: Omit<Series, "colour">[] = groupedBy(branches, ({ category }) => [category])
    .sort(([a], [b]) => a.category.localeCompare(b.category))
    .map((rows) => ({
      name: nameOf(rows[0]),
      figure: { title: nameOf(rows[0]), options: [`--category=${rows[0].category}`, ...gwpOptions()] },
      values: new Map(rows.map((row) => [row.year, row.emissions_kt])),
    }));
  const restOf = (each: Emissions) => {
    const rest = series.reduce(
      (left, { values }) => left - (values.get(each.year) ?? 0),
      sectorOf(each)?.emissions_kt ?? 0,
    );
    return Math.abs(rest) < 1e-6 ? null : rest;
  };
  series.push({ name: "In none of these", values: new Map(results.map((each) => [each.year, restOf(each)])) });
  const coloured = series.map((each, i) => ({ ...each, colour: colours[i % colours.length] ?? "" }));
  return (
    <Chart
      label="Emissions by category"
      unit="kt CO₂e"
      kind="bars"
      series={coloured}
      year={year}
      partial={partialYears}
    />
  );
}

function nameOf({ level, category, title, id, technology }: Emission): string {
  return level === "total"
    ? `${category} ${title ?? ""}`
    : [title ?? spelt(id), technology?.replaceAll("_", " ")].filter(Boolean).join(", ");
}

function subjectOf(row: Emission, what: string, options: string[]): Subject {
  const { category, level, id, technology } = row;
  const source = level === "source" ? [`--source=${id}`, ...(technology ? [`--technology=${technology}`] : [])] : [];
  return {
    title: `${level === "source" ? `${category} ` : ""}${nameOf(row)}: ${what}`,
    options: [`--category=${category}`, `--gas=${row.gas}`, ...source, ...options],
  };
}

function Cell({ row }: { row?: Emission }) {
  if (!row || row.category === memo) return <td />;
  const { gas, emissions_kt, notation, biomass } = row;
  const figure = number(emissions_kt, gas.startsWith("CO2") ? 1 : 3);
  return (
    <td>
      {notation && <span class="tag">{notation}</span>}{" "}
      <Figure
        {...subjectOf(row, gasName(gas), gwpOptions())}
        text={biomass && gas === "CO2" && figure ? `(${figure})` : figure}
      />
    </td>
  );
}

function Tree({ rows }: { rows: Emission[] }) {
  const [folds, setFolds] = useState<Record<string, boolean | undefined>>({});
  const lines = groupedBy(
    rows.filter(({ level }) => level !== "group"),
    ({ category, level, id, technology }) => [category, level, id, technology],
  );
  const gases = [...new Set(["CO2e", ...rows.map(({ gas }) => gas)])];
  const indentOf = ({ level, depth }: Emission) => (level === "source" ? depth + 1 : depth);
  const isOpen = ({ category, depth }: Emission) => folds[category] ?? depth <= depthOpenAtFirst;
  let closedAt = Infinity;
  const shown = [...lines.entries()].filter(([, [row]]) => {
    if (indentOf(row) > closedAt && row.category !== memo) return false;
    closedAt = row.level === "total" && !isOpen(row) ? row.depth : Infinity;
    return true;
  });
  return (
    <Table label="Emissions by category" look="tree">
      <Head names={["Category", ...gases.map((gas) => `${gasName(gas)}\nkt`), "Activity", "Method"]} />
      <tbody>
        {shown.map(([i, cells]) => {
          const [row] = cells;
          const [next] = lines[i + 1] ?? [row];
          const ofGas = (gas: string) => cells.find((cell) => cell.gas === gas);
          return (
            <tr
              key={i}
              class={
                row.level === "source" ? "source" : row.depth === 1 ? "total" : row.depth === 2 ? "group" : undefined
              }
            >
              <th scope="row" style={{ "--depth": indentOf(row) }}>
                {indentOf(next) > indentOf(row) && next.category !== memo ? (
                  <button
                    class="branch"
                    aria-expanded={isOpen(row)}
                    onClick={() => setFolds({ ...folds, [row.category]: !isOpen(row) })}
                  >
                    {nameOf(row)}
                  </button>
                ) : (
                  nameOf(row)
                )}
                {row.category === memo && <small>not in the total</small>}
              </th>
              {gases.map((gas) => (
                <Cell row={ofGas(gas)} />
              ))}
              <td class="muted">
                {row.activity !== null && row.category !== memo && (
                  <Figure
                    {...subjectOf(row, "activity", ["--column=activity"])}
                    text={`${number(row.activity, Math.abs(row.activity) < 100 ? 1 : 0)} ${row.activity_unit ?? ""}`}
                  />
                )}
              </td>
              <td class="muted">{(ofGas("CO2e") ?? row).method?.replaceAll(",", ", ")}</td>
            </tr>
          );
        })}
      </tbody>
    </Table>
  );
}

export function Categories() {
  const { year, years } = useBench();
  const sector = useSector();
  const answer = useCommand<Emissions>("emissions", [`--year=${year}`, ...gwpOptions()]);
  const result = inYear(answer.results, year);
  const tools = result && (
    <label>
      Warming potentials{" "}
      <select value={result.gwp} onChange={({ currentTarget }) => router.go({ gwp: currentTarget.value })}>
        {[...potentials().keys()].map((set) => (
          <option value={set}>{set}</option>
        ))}
      </select>
    </label>
  );
  const hasFigures = ({ rows }: Emissions) =>
    rows.some(({ category, emissions_kt }) => emissions_kt !== null && !category.startsWith(memo));
  return (
    <>
      <MissingFugitives />
      <Result title="The energy sector" of={answer} tools={tools} otherwise={result && noCategories}>
        {() =>
          result &&
          hasFigures(result) && (
            <>
              <p class="muted">Open a category for its parts, and choose any figure to see where it comes from.</p>
              <Tree rows={result.rows} />
              <small>
                Beside a figure, NE (not estimated) or C (confidential) says that a part is missing from it. The CO₂ of
                biomass, in brackets, counts only in 1.D.3.
              </small>
            </>
          )
        }
      </Result>
      {years.length > 1 && sector.results?.some(hasFigures) && (
        <Result title="By year" of={{ ...sector, messages: [] }}>
          {(results) => <CategoryChart results={results} />}
        </Result>
      )}
    </>
  );
}
