// What the checks find, and the run's notices. Either can be accepted with a reason.
import { useState } from "preact/hooks";
import { changeScript, useBench, useCommand } from "../bench/bench";
import { PlaceLink, Remarks, Said, Some } from "../bench/remarks";
import { Result } from "../bench/result";
import { useNotices } from "../bench/sector";
import { noticeMeanings } from "../catalogue";
import { Ask } from "../parts/dialog";
import { type Remark, remarksOf } from "../program/messages";
import type { Checked, Finding } from "../program/results";
import { appendEntry } from "../text/inventory_script";
import { literal } from "../text/lua_table";
import { counted, groupedBy, number, spans, spelt } from "../text/words";

type Several<T> = [T, ...T[]];

const findingsIn = (results: Checked[] = []) => results.flatMap(({ findings }) => findings);
const sizeOf = ({ co2_kt }: Finding) => Math.abs(co2_kt ?? 0);

/** One that recurs stands once, with its largest first. */
const recurring = (findings: Finding[]) =>
  groupedBy(
    [...findings].sort((a, b) => sizeOf(b) - sizeOf(a)),
    ({ id, fuel, group, category, gas, accepted }) => [id, fuel, group, category, gas, accepted],
  );
const ofAKind = (notices: Remark[]) => groupedBy(notices, ({ id, accepted }) => [id, accepted]);

export const openFindings = (results?: Checked[]) => recurring(findingsIn(results).filter(({ accepted }) => !accepted));

function Accept({
  what,
  fields,
  years = [],
}: {
  what: string;
  fields: Record<string, string | null | undefined>;
  years?: number[];
}) {
  const { inventory, countries, country } = useBench();
  const accept = (reason: string) => {
    const texts = Object.entries({ ...fields, country: countries.length > 1 ? country?.code : null }).flatMap(
      ([key, value]) => (value ? [`${key} = ${literal(value)}`] : []),
    );
    if (years.length > 0) texts.push(`years = { ${years.join(", ")} }`);
    changeScript(inventory, `Accepted ${what}`, (source) =>
      appendEntry(source, "accept", `{ ${texts.join(", ")}, reason = ${literal(reason)} }`),
    );
  };
  return (
    <Ask
      opener="Accept…"
      look="quiet"
      name={`Accept ${what}`}
      title={`Accept ${what}`}
      label="Why is it right as it is?"
      action="Accept"
      onAnswer={accept}
    >
      <p>Your reason goes into inventory.lua, and the report shows it.</p>
    </Ask>
  );
}

function Line({ year, text, place }: Partial<Finding>) {
  return (
    <p>
      {year && <span class="tag">{year}</span>} {text} {place && <PlaceLink place={place} edits />}
    </p>
  );
}

function OneFinding({ all }: { all: Several<Finding> }) {
  const [first, ...others] = all;
  const { id, fuel, group, category, gas, co2_kt, accepted } = first;
  const years = [...new Set(all.flatMap(({ year }) => year ?? []))].sort((a, b) => a - b);
  const name = [spelt(id), category, (fuel ?? group)?.replaceAll("_", " "), gas].filter(Boolean).join(", ");
  return (
    <>
      <div class="grow stack tight">
        <Line {...first} />
        {accepted && <p class="muted">Accepted: {accepted}</p>}
        {others.length > 0 && (
          <details>
            <summary>
              {others.length} more{years.length > 1 && `; in all, ${spans(years)}`}
            </summary>
            <Some
              items={others.sort((a, b) => (a.year ?? 0) - (b.year ?? 0))}
              first={40}
              look="remarks"
              draw={(each) => <Line {...each} />}
            />
          </details>
        )}
      </div>
      <span class="size">{co2_kt !== null && `${number(Math.abs(co2_kt))} kt`}</span>
      {!accepted && (
        <Accept
          what={`“${name}”`}
          fields={{ id, fuel, group, category, gas }}
          years={all.every(({ year }) => year) ? years : []}
        />
      )}
    </>
  );
}

/** Those with one id and one advice. */
function Kind({ all }: { all: Several<Several<Finding>> }) {
  const [[{ id, advice, accepted }]] = all;
  return (
    <div class="grow stack tight">
      <h3>
        {spelt(id)} {accepted && <span class="tag good">accepted</span>}
      </h3>
      {advice && !accepted && (
        <p class="muted">
          <Said text={advice} />
        </p>
      )}
      <Some items={all} first={5} look="ofakind" draw={(each) => <OneFinding all={each} />} />
    </div>
  );
}

function Notices({ all }: { all: Several<Remark> }) {
  const [{ id = "notice", accepted }] = all;
  const advice = noticeMeanings().get(id)?.what_to_do?.replaceAll("`", "");
  return (
    <>
      <div class="grow stack tight">
        <h3>{spelt(id)}</h3>
        <p class="muted">{accepted ? `Accepted: ${accepted}` : <Said text={advice ?? ""} />}</p>
        <Remarks remarks={all} />
      </div>
      {!accepted && <Accept what={`every notice of the kind “${spelt(id)}”`} fields={{ id }} />}
    </>
  );
}

function acceptedLast<T extends { accepted?: string | null }>(groups: Several<T>[]) {
  return groups.sort(([a], [b]) => Number(Boolean(a.accepted)) - Number(Boolean(b.accepted)));
}

export function Findings() {
  const { reference, year, years } = useBench();
  const checked = useCommand<Checked>("check");
  const [isOfYear, setOfYear] = useState(false);
  const findings = recurring(findingsIn(checked.results).filter((each) => !isOfYear || (each.year ?? year) === year));
  const notices = useNotices();
  const tools = years.length > 1 && (
    <label>
      <input type="checkbox" checked={isOfYear} onChange={() => setOfYear(!isOfYear)} /> Only {year}
    </label>
  );
  return (
    <>
      <Result
        title={`Quality checks${years.length > 1 && !isOfYear ? ", in all years" : ""}`}
        of={{ ...checked, messages: remarksOf(checked.messages, "error") }}
        tools={tools}
      >
        {() =>
          findings.length === 0 ? (
            <p>The checks find nothing.</p>
          ) : (
            <Some
              items={groupedBy(acceptedLast(findings), ([{ id, advice, accepted }]) => [id, advice, Boolean(accepted)])}
              first={30}
              look="list findings"
              draw={(all) => <Kind all={all} />}
            />
          )
        }
      </Result>
      {notices.length > 0 && (
        <Result
          title={`${counted(notices.length, "notice")} from the run`}
          of={{ ...reference, results: notices, isCurrent: reference.isDone }}
        >
          {() => (
            <Some
              items={acceptedLast(ofAKind(notices))}
              first={30}
              look="list findings"
              draw={(all) => <Notices all={all} />}
            />
          )}
        </Result>
      )}
    </>
  );
}
