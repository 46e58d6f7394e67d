// How the figures differ from those of an earlier version, or of another inventory such as the last submission.
import { useEffect, useState } from "preact/hooks";
import { useBench, useWordsFor } from "../bench/bench";
import { Changes, withoutNotices } from "../bench/changes";
import { Output } from "../bench/output";
import { Problems } from "../bench/problems";
import { library } from "../keep/library";
import { attempt } from "../parts/toast";
import type { Variant } from "../program/runner";
import { useRun } from "../program/use_run";
import { router } from "../route";
import { moment } from "../text/words";
import { useWatched } from "../watched";

/** `chosen` is an inventory's id and a version's, with a point between them. */
function useOld(chosen: string): Variant | undefined {
  const [old, setOld] = useState<Variant & { chosen: string }>();
  useEffect(() => {
    const [id = "", versionId] = chosen.split(".");
    let isWanted = true;
    attempt(async () => {
      const inventory = id ? await library.open(id) : undefined;
      const version = inventory?.versions.find((each) => each.id === versionId);
      const files = version && (await inventory?.filesAt(version));
      if (files && isWanted) setOld({ chosen, folder: "The old inventory", files });
    });
    return () => void (isWanted = false);
  }, [chosen]);
  return old?.chosen === chosen ? old : undefined;
}

function Tables({ variant }: { variant: Variant }) {
  const { runner, reference } = useBench();
  const [isWanted, setWanted] = useState(false);
  const words = [...useWordsFor("diff", [variant.folder, "inventory"]), "--out=recalculation"];
  const waits = !isWanted || !reference.isCurrent;
  const answer = useRun(runner, { words, variant, collect: "recalculation" }, { waits });
  return isWanted ? (
    <Output title="All years, with the inputs that changed" of={withoutNotices(answer)} />
  ) : (
    <div>
      <button onClick={() => setWanted(true)}>Write the recalculation table for all years</button>
    </div>
  );
}

export function Recalculation() {
  const { inventory } = useBench();
  const others = useWatched(library).summaries.filter(({ id, isRemoved }) => id !== inventory.id && !isRemoved);
  const groups = {
    "Earlier versions": inventory.versions
      .map(({ id, label, time }, i) => [`${inventory.id}.${id}`, `${i + 1}. ${label}, ${moment(time)}`])
      .slice(0, -1)
      .reverse(),
    "Other inventories": others.map(({ id, name, versions }) => [`${id}.${versions.at(-1)?.id ?? ""}`, name]),
  };
  const offered = Object.values(groups).flat();
  const chosen = offered.find(([value]) => value === router.route.old)?.[0] ?? "";
  const old = useOld(chosen);
  return (
    <>
      <Problems />
      <section class="panel">
        <label class="question">
          <span>
            Compare with
            <small>
              An earlier version, or another of your inventories. To compare with last year’s submission, open its
              workbooks or its zip on the first screen.
            </small>
          </span>
          <select value={chosen} onChange={({ currentTarget }) => router.go({ old: currentTarget.value })}>
            <option value="">{offered.length > 0 ? "Choose…" : "There is nothing yet"}</option>
            {Object.entries(groups).map(
              ([label, options]) =>
                options.length > 0 && (
                  <optgroup label={label}>
                    {options.map(([value, name]) => (
                      <option value={value}>{name}</option>
                    ))}
                  </optgroup>
                ),
            )}
          </select>
        </label>
      </section>
      {chosen && !old && <p class="waiting">Reading it…</p>}
      {old && (
        <div key={chosen} class="stack">
          <Changes
            title="What has changed"
            variant={old}
            headings={["Then", "Now"]}
            showsParts
            otherwise={
              <p>
                The old inventory has no result for this country and year. At the top, choose a year that both have.
              </p>
            }
          />
          <Tables variant={old} />
        </div>
      )}
    </>
  );
}
