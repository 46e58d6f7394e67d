import { useState } from "preact/hooks";
import { type Subject, useBench, useCommand } from "../bench/bench";
import { Figure, Result } from "../bench/result";
import { gwpOptions, useHasCategories } from "../bench/sector";
import { Bar, Head, Table } from "../parts/table";
import type { KeyCategories as Assessment } from "../program/results";
import { gasName, groups, number, percent } from "../text/words";
import { noCategories } from "./categories";

type Row = Assessment["rows"][number];

/** Its category's gas. That may be more than the row, which leaves out what other rows assess. */
function subjectOf({ category, id, name, gas }: Row, year: number, value: number | null): Subject | undefined {
  if (!category.startsWith("1.") || !value) return undefined;
  const isOfFuel = id !== "all" && id !== "other";
  return {
    title: `${isOfFuel ? `${category} ${name}` : `All of ${category}`}: ${gasName(gas)}`,
    options: [
      `--category=${category}`,
      `--gas=${gas}`,
      ...(isOfFuel ? [`--${groups.has(id) || id === "biomass" ? "group" : "fuel"}=${id}`] : []),
    ],
    year,
  };
}

function Amount({ row, year, value }: { row: Row; year: number; value: number | null }) {
  const subject = subjectOf(row, year, value);
  if (!subject) return <td>{number(value)}</td>;
  const weighted = {
    title: `${subject.title} as CO₂e`,
    year,
    rule: "comes from the gas below, times its warming potential.",
    parts: [subject],
  };
  return (
    <td>
      <Figure {...(row.gas.startsWith("CO2") ? subject : weighted)} value={value} />
    </td>
  );
}

const rules = {
  level: "is this row’s share of the level: its size in CO₂e, against the sizes of all the rows, without their signs.",
  trend:
    "is this row’s share of the trend: its score for the change between the two years, against those of all the rows.",
};

function Share({ row, of, assessment }: { row: Row; of: keyof typeof rules; assessment: Assessment }) {
  const { base_year, year, approach } = assessment;
  const fraction = row[`${of}_share`];
  const text = fraction === null ? "" : percent(100 * fraction);
  const base = of === "trend" && base_year !== null ? subjectOf(row, base_year, row.base_co2e_kt) : undefined;
  const parts = [base, subjectOf(row, year, row.co2e_kt)].flatMap((part) =>
    part ? [{ ...part, title: `${part.title}, ${part.year ?? year}` }] : [],
  );
  const rule = rules[of] + (approach === 2 ? " Each is weighted by its uncertainty." : "");
  const title = `${row.category} ${row.name}: share of the ${of}`;
  return <td>{parts.length > 0 ? <Figure title={title} rule={rule} parts={parts} text={text} /> : text}</td>;
}

function Ranking({ assessment }: { assessment: Assessment }) {
  const { rows, base_year, year, threshold, gwp } = assessment;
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
              {hasTrend && <Share row={row} of="trend" assessment={assessment} />}
              <Share row={row} of="level" assessment={assessment} />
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
