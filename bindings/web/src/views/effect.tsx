// What one adjustment changes: `diff` between the inventory and a copy in which it is switched the other way.
import { useBench } from "../bench/bench";
import { Result } from "../bench/result";
import { Head, Table } from "../parts/table";
import { type Difference, inYear } from "../program/results";
import { useRun } from "../program/use_run";
import { number } from "../text/words";
import { useLineName } from "./fuels";

export function Effect({ name, isOff, script }: { name: string; isOff: boolean; script: string }) {
  const { runner, reference, countryOptions, year, years } = useBench();
  const nameOf = useLineName();
  // An error names the copy by its folder.
  const variant = { folder: `The inventory ${isOff ? "with" : "without"} it`, script };
  const words = [
    "diff",
    ...(isOff ? ["inventory", variant.folder] : [variant.folder, "inventory"]),
    "--format=json",
    `--year=${year}`,
    ...countryOptions,
  ];
  const answer = useRun<Difference>(runner, { words, variant }, { waits: !reference.isCurrent || years.length === 0 });
  const rows =
    inYear(answer.results, year)?.rows.filter(({ level, change_kt }) => level !== "group" && change_kt !== 0) ?? [];
  return (
    <Result title={`What ${name} ${isOff ? "would change" : "changes"}${year ? ` in ${year}` : ""}`} of={answer}>
      {() =>
        rows.length === 0 ? (
          <p>It changes no figure of the Reference Approach.</p>
        ) : (
          <Table label={`What ${name} changes`}>
            <Head names={["Reference Approach", "Without it\nkt CO₂", "With it\nkt CO₂", "Change\nkt CO₂"]} />
            <tbody>
              {rows.map((row) => (
                <tr class={row.level === "total" ? "total" : undefined}>
                  <th scope="row">{nameOf(row)}</th>
                  <td>{number(row.old_co2_kt)}</td>
                  <td>{number(row.new_co2_kt)}</td>
                  <td>{number(row.change_kt, 1, true)}</td>
                </tr>
              ))}
            </tbody>
          </Table>
        )
      }
    </Result>
  );
}
