import { change, useBench } from "../bench/bench";
import { FileEditor } from "../bench/file_editor";
import { Some } from "../bench/remarks";
import { Result } from "../bench/result";
import { freePath, isTest } from "../keep/files";
import type { Case } from "../program/results";
import { useRun } from "../program/use_run";
import { router } from "../route";
import { shippedText } from "../shipped";
import { parsePlace } from "../text/place";

function OneCase({ name, file, passed, misses }: Case) {
  return (
    <>
      <span class={passed ? "tag good" : "tag bad"}>{passed ? "passed" : "failed"}</span>
      <div class="grow">
        {name}{" "}
        <a class="place" href={router.linkTo({ place: file })}>
          {file}
        </a>
        {misses.map((miss) => (
          <p class="said bad">{miss}</p>
        ))}
      </div>
    </>
  );
}

export function Tests() {
  const { inventory, runner } = useBench();
  const paths = [...inventory.files.keys()].filter(isTest).sort();
  const path = paths.find((each) => each === router.route.place) ?? paths[0];
  const answer = useRun<Case>(runner, { words: ["test", "inventory", "--format=json"] }, { waits: !path });
  const failed = answer.results?.filter(({ passed }) => !passed).length ?? 0;
  const add = () => {
    const free = freePath(inventory.files, "cases.test.lua");
    change(inventory, `Added ${free}`, [[free, shippedText("page/new_test.lua")]]);
    router.go({ place: free });
  };
  return (
    <div class="split">
      <div class="stack">
        {path && (
          <ul class="choices" aria-label="Files of tests">
            {paths.map((each) => (
              <li>
                <a href={router.linkTo({ place: each })} aria-current={each === path}>
                  {each}
                </a>
              </li>
            ))}
          </ul>
        )}
        <div>
          <button onClick={add}>Add a file of tests</button>
        </div>
      </div>
      {path ? (
        <div class="stack">
          <section class="panel">
            <header>
              <h2>{path}</h2>
            </header>
            <FileEditor place={parsePlace(path)} messages={answer.isDone ? answer.messages : []} />
          </section>
          <Result
            title={answer.results?.length ? `${answer.results.length - failed} passed, ${failed} failed` : "Results"}
            of={answer}
          >
            {(cases) => <Some items={cases} first={100} look="list" draw={(each) => <OneCase {...each} />} />}
          </Result>
        </div>
      ) : (
        <p class="panel">
          A test runs your adjustments on a small table, and compares the result with figures that you worked out by
          hand. This inventory has none yet.
        </p>
      )}
    </div>
  );
}
