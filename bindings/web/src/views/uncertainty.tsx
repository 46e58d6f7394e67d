import { useState } from "preact/hooks";
import { type Subject, lineOption, useBench, useCommand } from "../bench/bench";
import { PlaceLink } from "../bench/remarks";
import { Figure, Result } from "../bench/result";
import { gwpOptions, useHasCategories } from "../bench/sector";
import { categoryName } from "../catalogue";
import { Bar, Head, Table } from "../parts/table";
import { type CategoryUncertainty, type Interval, type Uncertainty, inYear } from "../program/results";
import { groupedBy, lineName, number, percent, spelt } from "../text/words";

const methods = [
  { name: "Error propagation (Approach 1)", options: [] },
  { name: "Monte Carlo, 100,000 draws (Approach 2)", options: ["--approach=2", "--draws=100000"] },
  { name: "Monte Carlo, 10 million draws", options: ["--approach=2", "--draws=10000000"] },
];
const mostInputs = 10;

/** A row of either table, with the figure that it opens. */
interface Line extends Subject, Omit<Interval, "level" | "id" | "co2_kt"> {
  value: number;
  /** From 1 for the total; 0 for a memo item. */
  depth: number;
}

function linesOf({ rows }: Uncertainty | CategoryUncertainty): Line[] {
  return rows.flatMap((row): Line[] => {
    if ("level" in row)
      return row.level === "fuel"
        ? []
        : [
            {
              ...row,
              title: lineName(row),
              options: [lineOption(row)],
              value: row.co2_kt,
              depth: { total: 1, group: 2, memo: 0 }[row.level],
            },
          ];
    if (row.gas !== "CO2e" || row.category === "1.D") return [];
    return [
      {
        ...row,
        title: categoryName(row.category),
        options: [`--category=${row.category}`, ...gwpOptions()],
        value: row.emissions_kt,
        depth: row.category.startsWith("1.D") ? 0 : row.category.split(".").length,
      },
    ];
  });
}

/** A place that has several inputs gets a mark only if they agree. */
function marksOf(inputs: Uncertainty["inputs"]): Map<string, string> {
  return new Map(
    groupedBy(inputs, ({ place }) => [place]).flatMap(([{ place, uncertainty_pct }, ...others]) =>
      place && uncertainty_pct !== null && others.every((other) => other.uncertainty_pct === uncertainty_pct)
        ? [[place, `±${percent(uncertainty_pct)}`]]
        : [],
    ),
  );
}

function Intervals({
  result,
  heading,
  gas,
}: {
  result: Uncertainty | CategoryUncertainty;
  heading: string;
  gas: string;
}) {
  const { trend, year, draws } = result;
  const lines = linesOf(result);
  const total = lines.find(({ depth }) => depth === 1);
  const marks = marksOf(result.inputs);
  const method = `by ${draws ? "Monte Carlo" : "error propagation"}. The inputs that count in the total’s interval show their own uncertainty.`;
  const among = lines.flatMap(({ lower_kt, upper_kt, value, depth }) =>
    depth ? [lower_kt - value, upper_kt - value] : [],
  );
  return (
    <>
      {trend && total && (
        <p>
          From {trend.since} to {year} the total changes by{" "}
          <b>
            <Figure
              title={`${total.title}: trend`}
              rule="is the change from the first figure to the second, as a share of the first."
              parts={[trend.since, year].map((each) => ({
                title: `${total.title}: ${gas}, ${each}`,
                options: total.options,
                year: each,
              }))}
              text={percent(trend.change_pct, true)}
            />
          </b>
          , with a 95% interval of {percent(trend.lower_pct, true)} to {percent(trend.upper_pct, true)}.
        </p>
      )}
      <Table label="The 95% intervals" look="tree">
        <Head names={[heading, `${gas}\nkt`, "Lower\nkt", "Upper\nkt", "Uncertainty"]} />
        <tbody>
          {lines.map(({ title, options, value, lower_kt, upper_kt, uncertainty_pct, depth }) => (
            <tr class={depth === 1 ? "total" : undefined}>
              <th scope="row" style={{ "--depth": Math.max(depth - 1, 0) }}>
                {title}
              </th>
              <td>
                <Figure title={`${title}: ${gas}`} options={options} value={value} />
              </td>
              {Object.entries({
                "the lower end": number(lower_kt),
                "the upper end": number(upper_kt),
                "the relative half-width": uncertainty_pct === null ? "" : `±${percent(uncertainty_pct)}`,
              }).map(([what, text]) => (
                <td>
                  <Figure
                    title={`${title}: uncertainty`}
                    rule={`is ${what} of the 95% interval of the figure below, ${method}`}
                    parts={[{ title: `${title}: ${gas}`, options }]}
                    marks={marks}
                    text={text}
                  />
                </td>
              ))}
              {depth ? <Bar from={lower_kt - value} to={upper_kt - value} among={among} /> : <td class="bar" />}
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
  const hasCategories = useHasCategories();
  const [method, setMethod] = useState(0);
  const [wantsCategories, setWantsCategories] = useState(true);
  const isByCategory = wantsCategories && hasCategories;
  const base = Math.min(years.find((each) => !partialYears.includes(each)) ?? year, year);
  const options = [
    ...new Set([`--year=${base}`, `--year=${year}`]),
    ...(methods[method]?.options ?? []),
    ...(isByCategory ? ["--by=category", "--depth=3", ...gwpOptions()] : []),
  ];
  const answer = useCommand<Uncertainty | CategoryUncertainty>("uncertainty", options, {
    waits: hasCategories === undefined,
  });
  const result = inYear(answer.results, year);
  const tools = (
    <>
      {hasCategories && (
        <select
          aria-label="Figures"
          value={String(wantsCategories)}
          onChange={() => setWantsCategories(!wantsCategories)}
        >
          <option value="true">Energy sector</option>
          <option value="false">Reference Approach</option>
        </select>
      )}
      <select aria-label="Method" value={method} onChange={({ currentTarget }) => setMethod(+currentTarget.value)}>
        {methods.map(({ name }, i) => (
          <option value={i}>{name}</option>
        ))}
      </select>
    </>
  );
  return (
    <>
      <Result title="95% intervals" of={answer} tools={tools}>
        {() =>
          result && (
            <Intervals
              result={result}
              heading={isByCategory ? "Category" : "Reference Approach"}
              gas={isByCategory ? "CO₂e" : "CO₂"}
            />
          )
        }
      </Result>
      {result?.inputs[0] && (
        <Result title="Where better data would help most" of={{ ...answer, messages: [] }}>
          {() => <Inputs inputs={result.inputs} />}
        </Result>
      )}
    </>
  );
}
