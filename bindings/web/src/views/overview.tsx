import type { ComponentChildren } from "preact";
import { useBench, useCommand } from "../bench/bench";
import { Figure, Result } from "../bench/result";
import { gwpOptions, useOpenNotices, useSector } from "../bench/sector";
import { Bar, Head, Table } from "../parts/table";
import {
  type Checked,
  type Comparison,
  type Reference,
  type Uncertainty,
  fossilOf,
  inYear,
  sectorOf,
  totalOf,
} from "../program/results";
import type { Answer } from "../program/use_run";
import { router } from "../route";
import { counted, lineName, percent, roundFigure } from "../text/words";
import { CategoryChart, MissingFugitives } from "./categories";
import { openFindings } from "./findings";
import { GroupChart } from "./fuels";
import { GapChart, gapOf } from "./gap";

interface CardProps {
  title: string;
  view: string;
  of: Answer<unknown>;
  figure: ComponentChildren;
  children?: ComponentChildren;
}

function Card({ title, view, of, figure, children }: CardProps) {
  const isStale = Boolean(figure) && !of.isCurrent;
  return (
    <div class={isStale ? "card stale" : "card"}>
      <a href={router.linkTo({ view })}>{title}</a>
      <b class="shown">{figure || (of.isDone ? "–" : "…")}</b>
      <small>{isStale ? <span class="tag warn">Out of date</span> : of.isDone && children}</small>
    </div>
  );
}

const mostFuels = 7;

function LargestFuels({ result: { rows } }: { result: Reference }) {
  const fuels = rows.filter(({ level, group }) => level === "fuel" && group !== "biomass");
  const largest = fuels.sort((a, b) => Math.abs(b.co2_kt) - Math.abs(a.co2_kt)).slice(0, mostFuels);
  return (
    <Table label="The largest fuels">
      <Head names={["Fuel", "CO₂\nkt"]} />
      <tbody>
        {largest.map((row) => (
          <tr>
            <th scope="row">{lineName(row)}</th>
            <td>
              <Figure title={`${lineName(row)}: CO₂`} options={[`--fuel=${row.id}`]} value={row.co2_kt} />
            </td>
            <Bar to={row.co2_kt} among={largest.map((each) => each.co2_kt)} />
          </tr>
        ))}
      </tbody>
    </Table>
  );
}

function Cards({ compared }: { compared: Answer<Comparison> }) {
  const { reference, year, years } = useBench();
  const sector = useSector();
  const checked = useCommand<Checked>("check");
  const uncertain = useCommand<Uncertainty>("uncertainty", [`--year=${year}`]);
  const notices = useOpenNotices();
  const [result, emissions] = [inYear(reference.results, year), inYear(sector.results, year)];
  const { emissions_kt: whole, notation } = sectorOf(emissions) ?? {};
  const gap = fossilOf(inYear(compared.results, year));
  const interval = uncertain.isCurrent && percent(totalOf(inYear(uncertain.results, year))?.uncertainty_pct);
  const hasSupply = result?.rows.some(({ level }) => level === "fuel");
  return (
    <div class="cards">
      <Card
        title="Energy sector"
        view="categories"
        of={sector}
        figure={
          typeof whole === "number" && (
            <Figure
              title="1 Energy: CO₂e"
              options={["--category=1", ...gwpOptions()]}
              text={`${roundFigure(whole)} kt`}
            />
          )
        }
      >
        {!emissions
          ? "it has an error"
          : typeof whole !== "number"
            ? "needs the fuel burnt"
            : `CO₂e by ${emissions.gwp}${notation ? ", not complete" : ""}`}
      </Card>
      <Card
        title="Reference Approach"
        view="fuels"
        of={reference}
        figure={
          result && hasSupply && <Figure title="Fossil CO₂" options={[]} text={`${roundFigure(result.co2_kt)} kt`} />
        }
      >
        {hasSupply
          ? `fossil CO₂${interval ? `, ±${interval}` : ""}${result?.incomplete ? ", not complete" : ""}`
          : "needs the supply of fuel"}
      </Card>
      <Card
        title="Gap between the approaches"
        view="gap"
        of={compared}
        figure={
          typeof gap?.co2_difference_pct === "number" && (
            <Figure {...gapOf("fossil")} text={percent(gap.co2_difference_pct, true)} />
          )
        }
      >
        {typeof gap?.sectoral_co2_kt === "number"
          ? `to a sectoral ${roundFigure(gap.sectoral_co2_kt)} kt CO₂`
          : "needs a sectoral figure"}
      </Card>
      <Card
        title="Quality checks"
        view="findings"
        of={checked}
        figure={checked.results?.[0] && counted(openFindings(checked.results).length, "finding")}
      >
        {`and ${counted(notices.length, "notice").toLowerCase()}${years.length > 1 ? ", in all years" : ""}`}
      </Card>
    </div>
  );
}

/** Each chart's own view has its notices. */
export function Overview() {
  const { reference, year, years } = useBench();
  const sector = useSector();
  const compared = useCommand<Comparison>("compare");
  const result = inYear(reference.results, year);
  const hasFuels = reference.results?.some(({ rows }) => rows.some(({ level }) => level === "fuel"));
  const hasSector = sector.results?.some((each) => typeof sectorOf(each)?.emissions_kt === "number");
  const hasGaps =
    years.length > 1 && compared.results?.some((each) => typeof fossilOf(each)?.co2_difference_pct === "number");
  return (
    <>
      <Cards compared={compared} />
      <MissingFugitives />
      <div class="pair">
        {hasSector && (
          <Result title="Energy sector by category" of={{ ...sector, messages: [] }}>
            {(results) => <CategoryChart results={results} />}
          </Result>
        )}
        {hasFuels && (
          <Result title="Reference Approach by fuel group" of={reference}>
            {(results) => <GroupChart results={results} />}
          </Result>
        )}
        {hasGaps && (
          <Result title="Gap between the approaches" of={{ ...compared, messages: [] }}>
            {(results) => <GapChart results={results} />}
          </Result>
        )}
        {hasFuels && result && (
          <Result title={`Largest fuels in ${year}`} of={reference}>
            {() => <LargestFuels result={result} />}
          </Result>
        )}
      </div>
    </>
  );
}
