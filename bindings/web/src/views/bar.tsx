// The bar over an inventory: its name, the country and year, how far the work is, and whether all is kept.
import { useBench } from "../bench/bench";
import { saveWithOutput } from "../bench/save";
import { Ask } from "../parts/dialog";
import { Logo } from "../parts/logo";
import { attempt } from "../parts/toast";
import { questionsOf, remarksOf } from "../program/messages";
import { router } from "../route";
import { capitalised, counted, number } from "../text/words";

function Status() {
  const { runner, reference } = useBench();
  const { running } = runner;
  const isBusy = running.length > 0 || runner.isResting || (!reference.isDone && !runner.isStopped);
  const errors = remarksOf(reference.messages, "error").length;
  const progress = running.find((run) => run.progress)?.progress;
  const share = progress && progress.done < 1 ? progress.done : undefined;
  const state = isBusy ? "busy" : runner.isStopped ? "stopped" : errors > 0 ? "failed" : "ready";
  const failure = questionsOf(reference.messages).length > 0 ? "Needs an answer" : counted(errors, "error");
  return (
    <div class="status" data-state={state}>
      {isBusy && <progress value={share} key={share === undefined} aria-label="Progress" />}
      <span role="status">
        {state === "failed" ? (
          <a href={router.linkTo({ view: "findings" })}>{failure}</a>
        ) : (
          { busy: "Calculating", stopped: "Stopped", ready: "Up to date" }[state]
        )}
      </span>
      {progress && (
        <span class="task">
          {capitalised(progress.task)}{" "}
          {progress.done > 1 ? `row ${number(progress.done, 0)}` : `${number(100 * progress.done, 0)}%`}
        </span>
      )}
      {(isBusy || runner.isStopped) && (
        <button onClick={() => (isBusy ? runner.stop() : runner.resume())}>{isBusy ? "Stop" : "Run again"}</button>
      )}
    </div>
  );
}

export function Bar() {
  const bench = useBench();
  const { inventory, countries, country, years, year } = bench;
  return (
    <header class="top">
      <a class="brand" href="#" aria-label="refcarbon: all inventories">
        <Logo /> <span>refcarbon</span>
      </a>
      <div class="name">
        <Ask
          opener={inventory.name}
          name={`Rename ${inventory.name}`}
          look="quiet"
          title="Rename the inventory"
          label="Name"
          action="Rename"
          first={inventory.name}
          onAnswer={(name) => inventory.describe({ name })}
        />
        <a class={inventory.problem ? "kept bad" : "kept"} href={router.linkTo({ view: "history" })}>
          {inventory.problem ? "Not kept" : inventory.isKept ? "Kept in this browser" : "Keeping…"}
        </a>
      </div>
      <Status />
      <div class="choose">
        {countries.length > 1 && (
          <select
            aria-label="Country"
            value={country?.code}
            onChange={({ currentTarget }) => router.go({ country: currentTarget.value })}
          >
            {countries.map(({ code, name }) => (
              <option value={code}>{name}</option>
            ))}
          </select>
        )}
        {years.length > 1 && (
          <select
            aria-label="Year"
            value={year}
            onChange={({ currentTarget }) => router.go({ year: currentTarget.value })}
          >
            {years.map((each) => (
              <option value={each}>{each}</option>
            ))}
          </select>
        )}
      </div>
      <button class="primary" onClick={() => attempt(() => saveWithOutput(bench))}>
        Save zip
      </button>
    </header>
  );
}

/** What the user must know of the storage. */
export function Keeping() {
  const { inventory } = useBench();
  const { problem, clashes, isRemoved } = inventory;
  return (
    <>
      {problem && (
        <p class="note bad" role="alert">
          This browser could not keep your work: {problem}. Save a zip before you close the page.{" "}
          <button onClick={() => void inventory.synchronise()}>Try again</button>
        </p>
      )}
      {clashes.length > 0 && (
        <p class="note warn" role="alert">
          Another tab changed {clashes.join(", ")} at the same time. This tab’s text stands; the other is under{" "}
          <a href={router.linkTo({ view: "history" })}>History</a>.{" "}
          <button onClick={() => inventory.dismissClashes()}>Dismiss</button>
        </p>
      )}
      {isRemoved && (
        <p class="note warn" role="alert">
          This inventory is in the bin.{" "}
          <button onClick={() => inventory.describe({ isRemoved: false })}>Bring it back</button>
        </p>
      )}
    </>
  );
}
