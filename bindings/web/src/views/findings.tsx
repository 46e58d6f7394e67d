// What the checks find, and the run's notices. Either can be accepted with a reason.
import { useState } from "preact/hooks";
import { changeScript, useBench, useCommand } from "../bench/bench";
import { PlaceLink, Remarks, Some } from "../bench/remarks";
import { Result } from "../bench/result";
import { useNotices } from "../bench/sector";
import { noticeMeanings } from "../catalogue";
import { Ask } from "../parts/dialog";
import { type Remark, remarksOf } from "../program/messages";
import type { Checked, Finding } from "../program/results";
import { appendEntry } from "../text/inventory_script";
import { literal } from "../text/lua_table";
import { counted, groupedBy, number, spans, spelt } from "../text/words";

const findingsIn = (results: Checked[] = []) => results.flatMap(({ findings }) => findings);
const sizeOf = ({ co2_kt }: Finding) => Math.abs(co2_kt ?? 0);

/** One that recurs stands once, with its largest year first. */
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

function OneFinding({ all }: { all: [Finding, ...Finding[]] }) {
  const [{ id, fuel, group, category, gas, text, advice, place, co2_kt, accepted }] = all;
  const years = [...new Set(all.flatMap(({ year }) => year ?? []))].sort((a, b) => a - b);
  const name = [spelt(id), category, (fuel ?? group)?.replaceAll("_", " "), gas].filter(Boolean).join(", ");
  const line = (each: Finding) => (
    <>
      <b>{each.year}</b> {each.text} {each.place && <PlaceLink place={each.place} edits />}
    </>
  );
  return (
    <>
      <div class="grow stack tight">
        <h3>
          {name}{" "}
          <span class="muted">
            {[spans(years), co2_kt !== null && `${all.length > 1 ? "up to " : ""}${number(Math.abs(co2_kt))} kt`]
              .filter(Boolean)
              .join(" · ")}
          </span>
        </h3>
        <p>
          {years.length > 1 && <b>{all[0].year} </b>}
          {text} {place && <PlaceLink place={place} edits />}
        </p>
        <p class="muted">{accepted ? `Accepted: ${accepted}` : advice}</p>
        {all.length > 1 && (
          <details>
            <summary>{all.length - 1} more</summary>
            <Some
              items={all.slice(1).sort((a, b) => (a.year ?? 0) - (b.year ?? 0))}
              first={40}
              look="remarks"
              draw={line}
            />
          </details>
        )}
      </div>
      {!accepted && (
        <Accept
          what={`“${name}”`}
          fields={{ id, fuel, group, category }}
          years={all.every(({ year }) => year) ? years : []}
        />
      )}
    </>
  );
}

function Notices({ all }: { all: [Remark, ...Remark[]] }) {
  const [{ id = "notice", accepted }] = all;
  const advice = noticeMeanings().get(id)?.what_to_do?.replaceAll("`", "");
  return (
    <>
      <div class="grow stack tight">
        <h3>{spelt(id)}</h3>
        <Remarks remarks={all} />
        <p class="muted">{accepted ? `Accepted: ${accepted}` : advice}</p>
      </div>
      {!accepted && <Accept what={`every notice of the kind “${spelt(id)}”`} fields={{ id }} />}
    </>
  );
}

function acceptedLast<T extends { accepted?: string | null }>(groups: [T, ...T[]][]) {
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
      <Result title="Quality checks" of={{ ...checked, messages: remarksOf(checked.messages, "error") }} tools={tools}>
        {() =>
          findings.length === 0 ? (
            <p>The checks find nothing.</p>
          ) : (
            <Some
              items={acceptedLast(findings)}
              first={30}
              look="list findings"
              draw={(all) => <OneFinding all={all} />}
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
