// The Reference Approach: its five steps for each fuel.
import { lineOption, useBench } from "../bench/bench";
import { Chart } from "../bench/chart";
import { Figure, Result } from "../bench/result";
import { Head, Table } from "../parts/table";
import { type Line, type Reference, inYear } from "../program/results";
import { groups, lineName, number } from "../text/words";

const columns = [
  ["energy_tj", "Apparent consumption", "TJ"],
  ["carbon_kt", "Carbon", "kt"],
  ["excluded_carbon_kt", "Excluded", "kt C"],
  ["net_carbon_kt", "Net carbon", "kt"],
  ["fraction_oxidised", "Oxidised", "fraction"],
  ["co2_kt", "CO₂", "kt"],
] as const;

/** Each sum, and then its fuels. */
function grouped(rows: Line[]): Line[] {
  const sums = rows.filter(({ level }) => level !== "fuel");
  return sums.flatMap((sum) => [sum, ...rows.filter(({ level, group }) => level === "fuel" && group === sum.id)]);
}

export function GroupChart({ results }: { results: Reference[] }) {
  const { year, partialYears } = useBench();
  const series = [...groups].map(([group, look]) => ({
    ...look,
    figure: { title: look.name, options: [`--group=${group}`] },
    values: new Map(
      results.map((each) => [each.year, each.rows.find(({ level, id }) => level === "group" && id === group)?.co2_kt]),
    ),
  }));
  return (
    <Chart label="CO₂ by fuel group" unit="kt CO₂" kind="bars" series={series} year={year} partial={partialYears} />
  );
}

function Steps({ result }: { result: Reference }) {
  return (
    <>
      <p class="muted">Energy is on a {result.basis} basis. Choose any figure to see where it comes from.</p>
      {result.incomplete && (
        <p class="note warn">The total is incomplete: what is not estimated (NE) or confidential (C) counts as zero.</p>
      )}
      <Table label="The Reference Approach by fuel">
        <Head names={["Fuel", ...columns.map(([, name, unit]) => `${name}\n${unit}`)]} />
        <tbody>
          {grouped(result.rows).map((row) => (
            <tr key={row.level + row.id} class={row.level}>
              <th scope="row">
                {lineName(row)} {row.notation && <span class="tag">{row.notation}</span>}
              </th>
              {columns.map(([column, name]) => (
                <td>
                  <Figure
                    title={`${lineName(row)}: ${name}`}
                    options={[lineOption(row), `--column=${column}`]}
                    text={number(row[column], column === "fraction_oxidised" ? 3 : 1)}
                  />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </Table>
    </>
  );
}

export function Fuels() {
  const { reference, year, years } = useBench();
  const result = inYear(reference.results, year);
  return (
    <>
      <Result title="From supply to CO₂" of={reference}>
        {() => result && <Steps result={result} />}
      </Result>
      {years.length > 1 && (
        <Result title="By year" of={reference}>
          {(results) => <GroupChart results={results} />}
        </Result>
      )}
    </>
  );
}
