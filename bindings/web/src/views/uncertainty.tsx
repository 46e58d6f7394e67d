import { useState } from "preact/hooks";
import { useBench, useCommand } from "../bench/bench";
import { PlaceLink } from "../bench/remarks";
import { Figure, Result } from "../bench/result";
import { Bar, Head, Table } from "../parts/table";
import { type Uncertainty, inYear } from "../program/results";
import { number, percent, spelt } from "../text/words";
import { lineName } from "./fuels";

const methods = [
  { name: "Error propagation (Approach 1)", options: [] },
  { name: "Monte Carlo, 100,000 draws (Approach 2)", options: ["--approach=2", "--draws=100000"] },
  { name: "Monte Carlo, 10 million draws", options: ["--approach=2", "--draws=10000000"] },
];
const mostInputs = 10;

function Intervals({ result: { rows, trend, year } }: { result: Uncertainty }) {
  const sums = rows.filter(({ level }) => level !== "fuel");
  const among = sums.flatMap(({ lower_kt, upper_kt, co2_kt }) => [lower_kt - co2_kt, upper_kt - co2_kt]);
  return (
    <>
      {trend && (
        <p>
          From {trend.since} to {year} the total changes by <b>{percent(trend.change_pct, true)}</b>, with a 95%
          interval of {percent(trend.lower_pct, true)} to {percent(trend.upper_pct, true)}.
        </p>
      )}
      <Table label="The 95% intervals">
        <Head names={["Fuel group", "CO₂\nkt", "Lower\nkt", "Upper\nkt", "Uncertainty"]} />
        <tbody>
          {sums.map((row) => (
            <tr class={row.level === "total" ? "total" : undefined}>
              <th scope="row">{lineName(row)}</th>
              <td>
                <Figure title={`${lineName(row)}: CO₂`} options={[`--fuel=${row.id}`]} value={row.co2_kt} />
              </td>
              <td>{number(row.lower_kt)}</td>
              <td>{number(row.upper_kt)}</td>
              <td>{row.uncertainty_pct !== null && `±${percent(row.uncertainty_pct)}`}</td>
              <Bar from={row.lower_kt - row.co2_kt} to={row.upper_kt - row.co2_kt} among={among} />
            </tr>
          ))}
        </tbody>
      </Table>
    </>
  );
}

function Inputs({ inputs }: Pick<Uncertainty, "inputs">) {
  const largest = inputs.slice(0, mostInputs);
  return (
    <Table label="The inputs behind the uncertainty">
      <Head names={["Input", "Its uncertainty", "Share\nof the variance"]} />
      <tbody>
        {largest.map(({ name, place, share_pct, uncertainty_pct }) => (
          <tr>
            <th scope="row" class="long">
              {spelt(name)}{" "}
              {place && (
                <small>
                  <PlaceLink place={place} />
                </small>
              )}
            </th>
            <td>{uncertainty_pct !== null && `±${percent(uncertainty_pct)}`}</td>
            <td>{percent(share_pct)}</td>
            <Bar to={share_pct} among={largest.map((each) => each.share_pct)} />
          </tr>
        ))}
      </tbody>
    </Table>
  );
}

export function Uncertainties() {
  const { year, years, partialYears } = useBench();
  const [method, setMethod] = useState(0);
  const base = Math.min(years.find((each) => !partialYears.includes(each)) ?? year, year);
  const answer = useCommand<Uncertainty>("uncertainty", [
    ...new Set([`--year=${base}`, `--year=${year}`]),
    ...(methods[method]?.options ?? []),
  ]);
  const result = inYear(answer.results, year);
  const tools = (
    <select aria-label="Method" value={method} onChange={({ currentTarget }) => setMethod(+currentTarget.value)}>
      {methods.map(({ name }, i) => (
        <option value={i}>{name}</option>
      ))}
    </select>
  );
  return (
    <>
      <Result title="95% intervals" of={answer} tools={tools}>
        {() => result && <Intervals result={result} />}
      </Result>
      {result?.inputs[0] && (
        <Result title="Where better data would help most" of={{ ...answer, messages: [] }}>
          {() => <Inputs inputs={result.inputs} />}
        </Result>
      )}
    </>
  );
}
