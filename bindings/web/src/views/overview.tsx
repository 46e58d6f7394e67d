import type { ComponentChildren } from "preact";
import { useBench, useCommand } from "../bench/bench";
import { Figure, Result } from "../bench/result";
import { type Checked, type Comparison, type Uncertainty, fossilOf, inYear, totalOf } from "../program/results";
import type { Answer } from "../program/use_run";
import { router } from "../route";
import { counted, percent, roundFigure } from "../text/words";
import { openFindings, openNotices } from "./findings";
import { GroupChart } from "./fuels";
import { GapChart } from "./gap";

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

export function Overview() {
  const { reference, year } = useBench();
  const compared = useCommand<Comparison>("compare");
  const checked = useCommand<Checked>("check");
  const uncertain = useCommand<Uncertainty>("uncertainty", [`--year=${year}`]);
  const total = inYear(reference.results, year)?.co2_kt;
  const gap = fossilOf(inYear(compared.results, year));
  const interval = uncertain.isCurrent && percent(totalOf(inYear(uncertain.results, year))?.uncertainty_pct);
  const hasGaps = compared.results?.some((each) => typeof fossilOf(each)?.co2_difference_pct === "number");
  return (
    <>
      <div class="cards">
        <Card
          title="Reference Approach"
          view="fuels"
          of={reference}
          figure={total !== undefined && <Figure title="Fossil CO₂" options={[]} text={`${roundFigure(total)} kt`} />}
        >
          fossil CO₂{interval && `, ±${interval}`}
        </Card>
        <Card
          title="Gap between the approaches"
          view="gap"
          of={compared}
          figure={percent(gap?.co2_difference_pct, true)}
        >
          {typeof gap?.sectoral_co2_kt === "number"
            ? `the sectoral approach gives ${roundFigure(gap.sectoral_co2_kt)} kt`
            : "there is no sectoral figure"}
        </Card>
        <Card
          title="Quality checks"
          view="findings"
          of={checked}
          figure={checked.results?.[0] && counted(openFindings(checked.results).length, "finding")}
        >
          in all years; {counted(openNotices(reference.messages).length, "notice").toLowerCase()}
        </Card>
      </div>
      <div class="pair">
        <Result title="Reference Approach by fuel group" of={reference}>
          {(results) => <GroupChart results={results} />}
        </Result>
        {hasGaps && (
          <Result title="Gap between the approaches" of={compared}>
            {(results) => <GapChart results={results} />}
          </Result>
        )}
      </div>
    </>
  );
}
