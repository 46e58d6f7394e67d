// timing.mjs WORKBOOK: times the page and the command in turn, for tests/bench/page_bench.py. It prints seconds as JSON.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { Visitor, command, folderWith, launch } from "./visitor";

const [workbook = ""] = process.argv.slice(2);

/** Seconds by the page's own clock, from an event until something is in view. */
async function seconds(user: Visitor, event: string, selector: string, act: () => Promise<void>): Promise<number> {
  const watch = await user.page.evaluateHandle(
    (event, selector) => ({
      ended: new Promise<number>((resolve) => {
        const observe = ({ timeStamp }: Event) =>
          new MutationObserver(
            () => document.querySelector(selector) && resolve(performance.now() - timeStamp),
          ).observe(document, { subtree: true, childList: true });
        addEventListener(event, observe, { capture: true, once: true });
      }),
    }),
    event,
    selector,
  );
  await act();
  return (await watch.evaluate(({ ended }) => ended)) / 1000;
}

function timed(...words: string[]): [seconds: number, printed: string] {
  const [folder, start] = [folderWith(), performance.now()];
  const printed = command(folder, "run", workbook, "--threads=1", ...words);
  return [(performance.now() - start) / 1000, printed];
}

const browser = await launch();
const user = await Visitor.arrive(browser);
const ready = await user.page.evaluate(() => (performance.getEntriesByType("navigation")[0]?.duration ?? NaN) / 1000);
await sleep(2000); // a user takes this long to choose a file, and the page compiles meanwhile
const run = await seconds(user, "change", ".card .figure", () => user.bring(workbook));
await user.settle();
const [year, shown] = [(await user.text("h1")).slice(-4), await user.text(".cards")];
const out = await seconds(user, "click", '[aria-label="Read report.html"]', () => user.click("Hand in"));
await user.click("refcarbon");
const example = await seconds(user, "click", ".card .figure", () => user.page.click('[data-example="usa-2007"]'));
await browser.close();

const [commandRun, printed] = timed("--format=json");
const [commandOut] = timed("--format=csv", "--out=output");
const total = (JSON.parse(printed) as { results: { year: number; co2_kt: number }[] }).results.find(
  (each) => each.year === +year,
);
assert.ok(shown.includes(`${Math.round(total?.co2_kt ?? NaN).toLocaleString("en-US")} kt`), "the figures differ");
console.log(JSON.stringify({ ready, example, run, out, commandRun, commandOut }));
