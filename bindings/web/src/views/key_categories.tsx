import { useState } from "preact/hooks";
import { useBench, useCommand } from "../bench/bench";
import { Figure, Result } from "../bench/result";
import { gwpOptions, useHasCategories } from "../bench/sector";
import { Bar, Head, Table } from "../parts/table";
import type { KeyCategories as Assessment } from "../program/results";
import { gasName, number, percent } from "../text/words";
import { noCategories } from "./categories";

const share = (fraction: number | null) => fraction !== null && percent(100 * fraction);

/** It opens its category's gas. That may be more than the row, which leaves out what other rows assess. */
function Amount({ row, year, value }: { row: Assessment["rows"][number]; year: number; value: number | null }) {
  const { category, id, name, gas } = row;
  if (!category.startsWith("1.") || !value) return <td>{number(value)}</td>;
  const isOfFuel = id !== "all" && id !== "other";
  return (
    <td>
      <Figure
        title={`${isOfFuel ? `${category} ${name}` : `All of ${category}`}: ${gasName(gas)}`}
        options={[`--category=${category}`, `--gas=${gas}`, ...(isOfFuel ? [`--fuel=${id}`] : [])]}
        year={year}
        value={value}
      />
    </td>
  );
}

function Ranking({ assessment: { rows, base_year, year, threshold, gwp } }: { assessment: Assessment }) {
  const [showsAll, setShowsAll] = useState(false);
  const keys = rows.filter(({ key, by_base_level }) => key || by_base_level);
  const among = rows.map(({ level_share }) => level_share ?? 0);
  const hasTrend = base_year !== null;
  return (
    <>
      <p>
        <b>
          {keys.length} of {rows.length}
        </b>{" "}
        are key: the largest, which together pass {number(100 * threshold, 0)}% of the level
        {hasTrend && ` or of the trend since ${base_year}`}. They should not rest on Tier 1 defaults (T1). The warming
        potentials are those of {gwp}.
      </p>
      <Table label="The key categories">
        <Head
          words={4}
          names={[
            "Category",
            "Gas",
            "Key by",
            "Method",
            ...(hasTrend ? [`${base_year}\nkt CO₂e`] : []),
            `${year}\nkt CO₂e`,
            ...(hasTrend ? ["Trend\nshare"] : []),
            "Level\nshare",
          ]}
        />
        <tbody>
          {(showsAll ? rows : keys).map((row) => (
            <tr>
              <th scope="row" class="long">
                {row.category} {row.name}
              </th>
              <td class="words">{gasName(row.gas)}</td>
              <td class="words">
                {row.key ? row.key.replace(",", ", ") : row.by_base_level && `level in ${base_year ?? ""}`}
              </td>
              <td class="words">{row.method?.replaceAll(",", ", ")}</td>
              {hasTrend && <Amount row={row} year={base_year} value={row.base_co2e_kt} />}
              <Amount row={row} year={year} value={row.co2e_kt} />
              {hasTrend && <td>{share(row.trend_share)}</td>}
              <td>{share(row.level_share)}</td>
              <Bar to={row.level_share ?? 0} among={among} />
            </tr>
          ))}
        </tbody>
      </Table>
      {keys.length < rows.length && (
        <div>
          <button onClick={() => setShowsAll(!showsAll)}>
            {showsAll ? "Show only the key ones" : "Show the others too"}
          </button>
        </div>
      )}
    </>
  );
}

export function KeyCategories() {
  const { year, years } = useBench();
  const [approach, setApproach] = useState("");
  const options = [...years.filter((each) => each <= year).map((each) => `--year=${each}`), ...gwpOptions()];
  const answer = useCommand<Assessment>("key-categories", approach ? [...options, `--approach=${approach}`] : options);
  const [assessment] = answer.results ?? [];
  const tools = (
    <select
      aria-label="Approach"
      value={approach || assessment?.approach || 1}
      onChange={({ currentTarget }) => setApproach(currentTarget.value)}
    >
      <option value="1">By size (Approach 1)</option>
      <option value="2">Weighted by uncertainty (Approach 2)</option>
    </select>
  );
  return (
    <Result
      title="Where a better method matters most"
      of={answer}
      tools={tools}
      otherwise={useHasCategories() === false ? noCategories : undefined}
    >
      {() => assessment && <Ranking assessment={assessment} />}
    </Result>
  );
}
