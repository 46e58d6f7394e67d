// What one adjustment changes: `diff` between the inventory and a copy in which it is switched the other way.
import { useBench } from "../bench/bench";
import { Result } from "../bench/result";
import { gwpOptions } from "../bench/sector";
import { categoryTitles } from "../catalogue";
import { Head, Table } from "../parts/table";
import { remarksOf } from "../program/messages";
import { type CategoryDifference, type Difference, inYear } from "../program/results";
import { type Answer, useRun } from "../program/use_run";
import { gasName, number } from "../text/words";
import { useLineName } from "./fuels";

interface Change {
  name: string;
  isTotal: boolean;
  without: number | null;
  with: number | null;
  change: number;
}

/** CO2e stands for them. */
const greenhouseGases = ["CO2", "CH4", "N2O"];

/** They are of two inventories, and Findings has those of this one. */
const withoutNotices = <T,>(answer: Answer<T>) => ({ ...answer, messages: remarksOf(answer.messages, "error") });

function Changes({ title, unit, changes }: { title: string; unit: string; changes: Change[] }) {
  if (changes.length === 0) return <p>{title}: no change.</p>;
  return (
    <Table label={title}>
      <Head names={[title, `Without it\n${unit}`, `With it\n${unit}`, `Change\n${unit}`]} />
      <tbody>
        {changes.map((row) => (
          <tr class={row.isTotal ? "total" : undefined}>
            <th scope="row">{row.name}</th>
            <td>{number(row.without)}</td>
            <td>{number(row.with)}</td>
            <td>{number(row.change, Math.abs(row.change) < 0.1 ? 3 : 1, true)}</td>
          </tr>
        ))}
      </tbody>
    </Table>
  );
}

function categoryChanges({ rows }: CategoryDifference): Change[] {
  return rows
    .filter(({ category, gas, change_kt }) => change_kt && category !== "1.D" && !greenhouseGases.includes(gas))
    .map(({ category, gas, old_kt, new_kt, change_kt }) => ({
      name: `${category} ${categoryTitles().get(category)?.title ?? ""}: ${gasName(gas)}`,
      isTotal: category === "1",
      without: old_kt,
      with: new_kt,
      change: change_kt,
    }));
}

export function Effect({ name, isOff, script }: { name: string; isOff: boolean; script: string }) {
  const { runner, reference, countryOptions, year, years } = useBench();
  const nameOf = useLineName();
  // An error names the copy by its folder.
  const variant = { folder: `The inventory ${isOff ? "with" : "without"} it`, script };
  const folders = isOff ? ["inventory", variant.folder] : [variant.folder, "inventory"];
  const words = ["diff", ...folders, "--format=json", `--year=${year}`, ...countryOptions];
  const wish = { waits: !reference.isCurrent || years.length === 0 };
  const byFuel = withoutNotices(useRun<Difference>(runner, { words, variant }, wish));
  const byCategory = withoutNotices(
    useRun<CategoryDifference>(runner, { words: [...words, "--by=category", ...gwpOptions()], variant }, wish),
  );
  const [fuels, categories] = [inYear(byFuel.results, year), inYear(byCategory.results, year)];
  const changes = (fuels?.rows ?? [])
    .filter(({ level, change_kt }) => level !== "group" && change_kt)
    .map((row) => ({
      name: nameOf(row),
      isTotal: row.level === "total",
      without: row.old_co2_kt,
      with: row.new_co2_kt,
      change: row.change_kt,
    }));
  return (
    <Result title={`What ${name} ${isOff ? "would change" : "changes"}${year ? ` in ${year}` : ""}`} of={byFuel}>
      {() => (
        <>
          <Changes title="Reference Approach" unit="kt CO₂" changes={changes} />
          <Result of={byCategory}>
            {() => <Changes title="Categories" unit="kt" changes={categories ? categoryChanges(categories) : []} />}
          </Result>
        </>
      )}
    </Result>
  );
}
