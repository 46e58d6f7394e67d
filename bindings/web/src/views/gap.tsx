// The two approaches side by side, and the causes of the gap between them.
import { type Worked, useBench, useCommand } from "../bench/bench";
import { Chart } from "../bench/chart";
import { Figure, Result } from "../bench/result";
import { causeAdvice } from "../catalogue";
import { Bar, Head, Table } from "../parts/table";
import { type Causes, type Comparison, fossilOf, inYear } from "../program/results";
import { groupName, number, percent, sentence, spelt } from "../text/words";

/** Below this, a figure shows as 0.0. */
const leastShown = 0.05;

/** The columns of `explain` for the two approaches. */
const columns = { "CO₂": ["co2_kt", "sectoral_co2_kt"], energy: ["energy_tj", "sectoral_tj"] };

export function gapOf(group: string, what: keyof typeof columns = "CO₂"): Worked {
  return {
    title: `${groupName(group)}: gap in ${what}`,
    rule: "is the Reference Approach less the sectoral figure, as a share of the sectoral one.",
    parts: columns[what].map((column, i) => ({
      title: `${groupName(group)}: ${i === 0 ? "reference" : "sectoral"} ${what}`,
      options: [`--group=${group}`, `--column=${column}`],
    })),
  };
}

function Sides({ gap, values, difference }: { gap: Worked; values: (number | null)[]; difference: number | null }) {
  return (
    <>
      {gap.parts.map((part, i) => (
        <td>
          <Figure {...part} value={values[i]} />
        </td>
      ))}
      <td>
        <Figure {...gap} text={percent(difference, true)} />
      </td>
    </>
  );
}

export function GapChart({ results }: { results: Comparison[] }) {
  const { year } = useBench();
  const values = new Map(results.map((each) => [each.year, fossilOf(each)?.co2_difference_pct]));
  const name = "Reference Approach less sectoral, as a share of the sectoral CO₂";
  const series = [{ name, colour: "var(--accent)", figure: gapOf("fossil"), values }];
  return <Chart label="The gap" unit="%" kind="lines" series={series} year={year} />;
}

function BothApproaches({ comparison: { rows, sectoral, partial } }: { comparison: Comparison }) {
  const hasEnergy = rows.some(({ sectoral_tj }) => sectoral_tj !== null);
  const energy = hasEnergy ? ["Reference\nTJ", "Sectoral\nTJ", "Gap\nin energy"] : [];
  return (
    <>
      <p class="muted">
        The sectoral figures are{" "}
        {sectoral === "supplied" ? "those that the inventory supplies" : "computed from the fuel burnt"}.{" "}
        {partial && sentence(`no gap is stated: ${partial}`)}
      </p>
      <Table label="Both approaches">
        <Head names={["Fuel group", "Reference\nkt CO₂", "Sectoral\nkt CO₂", "Gap\nin CO₂", ...energy]} />
        <tbody>
          {rows.map((row) => (
            <tr class={row.group === "fossil" ? "total" : undefined}>
              <th scope="row">{groupName(row.group)}</th>
              <Sides
                gap={gapOf(row.group)}
                values={[row.reference_co2_kt, row.sectoral_co2_kt]}
                difference={row.co2_difference_pct}
              />
              {hasEnergy && (
                <Sides
                  gap={gapOf(row.group, "energy")}
                  values={[row.reference_tj, row.sectoral_tj]}
                  difference={row.energy_difference_pct}
                />
              )}
            </tr>
          ))}
        </tbody>
      </Table>
    </>
  );
}

function CauseTable({ causes: { rows, burnt_by_group } }: { causes: Causes }) {
  const shown = rows.filter(({ co2_kt }) => Math.abs(co2_kt) >= leastShown);
  const groups = [...new Set(rows.map(({ group }) => group))].filter(
    (group) => group === "fossil" || shown.some((row) => row.group === group),
  );
  const totals = rows
    .filter(({ group, cause }) => group === "fossil" && shown.some((row) => row.cause === cause))
    .sort((a, b) => Math.abs(b.co2_kt) - Math.abs(a.co2_kt));
  const adviceFor = (cause: string) =>
    (causeAdvice().get(burnt_by_group ? `${cause}_by_group` : cause) ?? causeAdvice().get(cause))?.advice;
  if (totals.length === 0) return <p>The approaches agree.</p>;
  return (
    <Table label="The causes of the gap">
      <Head names={["Cause", ...groups.map((group) => `${groupName(group)}\nkt CO₂`)]} />
      <tbody>
        {totals.map(({ cause, co2_kt }) => (
          <tr>
            <th scope="row" class="long">
              {spelt(cause)} <small>{adviceFor(cause)}</small>
            </th>
            {groups.map((group) => (
              <td>
                <Figure
                  title={`${spelt(cause)}: ${groupName(group)}`}
                  options={[`--cause=${cause}`, `--group=${group}`]}
                  text={number(shown.find((row) => row.cause === cause && row.group === group)?.co2_kt, 1, true)}
                />
              </td>
            ))}
            <Bar to={co2_kt} among={totals.map((each) => each.co2_kt)} />
          </tr>
        ))}
      </tbody>
    </Table>
  );
}

export function Gap() {
  const { year } = useBench();
  const compared = useCommand<Comparison>("compare");
  const reconciled = useCommand<Causes>("reconcile", [`--year=${year}`]);
  const [comparison, causes] = [inYear(compared.results, year), inYear(reconciled.results, year)];
  return (
    <>
      <Result
        title="Both approaches"
        of={compared}
        otherwise={
          <p>
            There is no sectoral figure for {year}. Add the fuel burnt in each sector, or a table of sectoral CO₂, under
            Files.
          </p>
        }
      >
        {() => comparison && <BothApproaches comparison={comparison} />}
      </Result>
      <Result
        title="Causes of the gap"
        of={reconciled}
        otherwise={<p>The causes need a whole balance for {year}: supply, transformation and the fuel burnt.</p>}
      >
        {() => causes?.rows[0] && <CauseTable causes={causes} />}
      </Result>
      {(compared.results?.length ?? 0) > 1 && (
        <Result title="By year" of={{ ...compared, messages: [] }}>
          {(results) => <GapChart results={results} />}
        </Result>
      )}
    </>
  );
}
