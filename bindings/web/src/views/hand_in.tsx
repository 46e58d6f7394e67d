// The zip, and the output folder in it.
import { changeScript, useBench } from "../bench/bench";
import { Output } from "../bench/output";
import { Problems } from "../bench/problems";
import { outputRequest, saveWithOutput } from "../bench/save";
import { attempt } from "../parts/toast";
import { useRun } from "../program/use_run";
import { withSetting } from "../text/settings";

export function HandIn() {
  const bench = useBench();
  const { inventory, runner, reference, countries, country } = bench;
  const answer = useRun(runner, outputRequest, { waits: !reference.isDone });
  const narrow = (code: string, name: string) =>
    attempt(() =>
      changeScript(inventory, `Left out all but ${name}`, (source) => withSetting(source, "country", code)),
    );
  return (
    <>
      <Problems />
      {country && countries.length > 1 && (
        <p class="note warn">
          The output is for all {countries.length} countries of the data, which can take minutes.{" "}
          <button onClick={() => narrow(country.code, country.name)}>Cover only {country.name}</button>
        </p>
      )}
      <section class="panel">
        <header>
          <h2>One zip holds it all</h2>
        </header>
        <p>
          It has your inventory and its output, which is listed below. Drop it on this page to work on. A reviewer who
          has the command can unpack it and repeat it to the byte, with <code>refcarbon verify output</code>.
        </p>
        <div>
          <button class="primary" onClick={() => attempt(() => saveWithOutput(bench))}>
            Save the zip
          </button>
        </div>
      </section>
      <Output title="The output" of={answer} />
    </>
  );
}
