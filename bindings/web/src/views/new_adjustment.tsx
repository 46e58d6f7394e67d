// Starts an adjustment: empty, from the cookbook, or one that is shipped.
import { useState } from "preact/hooks";
import { change, useBench } from "../bench/bench";
import { recipes, shippedAdjustments } from "../catalogue";
import { type Files, freePath, scriptName, textOf } from "../keep/files";
import { Dialog } from "../parts/dialog";
import { attempt } from "../parts/toast";
import { router } from "../route";
import { shippedText } from "../shipped";
import type { Recipe } from "../text/cookbook";
import { changeList, entriesOf } from "../text/inventory_script";

type Start = Pick<Recipe, "title" | "files" | "entry">;

/** A file whose name is taken gets another, also where the recipe names it. */
function beside(files: Files, start: Start): Start {
  const names = [...start.files.keys()].map((path) => [path, freePath(files, path)] as const);
  const renamed = (text: string) =>
    names.reduce(
      (sofar, [old, free]) => sofar.replaceAll(`"${old}"`, `"${free}"`).replaceAll(`"./${old}"`, `"./${free}"`),
      text,
    );
  return {
    ...start,
    entry: renamed(start.entry),
    files: new Map(names.map(([old, free]) => [free, renamed(start.files.get(old) ?? "")])),
  };
}

export function NewAdjustment() {
  const { inventory } = useBench();
  const [isOpen, setOpen] = useState(false);
  const add = (start: Start, advice?: string) =>
    attempt(() => {
      setOpen(false);
      const { title, files, entry } = beside(inventory.files, start);
      const script = changeList(textOf(inventory.files, scriptName), "adjust", (entries) => [
        ...entries,
        { text: entry, isOff: advice !== undefined },
      ]);
      change(
        inventory,
        `Added “${title}”`,
        [...files, [scriptName, script]],
        advice && `, switched off. ${advice}, then switch it on`,
      );
      router.go({ entry: String(entriesOf(script, "adjust").length) });
    });
  const empty = {
    title: "my_adjustment",
    entry: '"./my_adjustment.lua"',
    files: new Map([["my_adjustment.lua", shippedText("page/new_adjustment.lua")]]),
  };
  return (
    <>
      <button onClick={() => setOpen(true)}>Add an adjustment</button>
      {isOpen && (
        <Dialog title="Add an adjustment" kind="wide" onClose={() => setOpen(false)}>
          <div class="stack">
            <h3>Start from the cookbook</h3>
            <div class="tiles">
              <button class="tile" onClick={() => add(empty)}>
                <b>An empty script</b>
              </button>
              {recipes().map((recipe) => (
                <button class="tile" onClick={() => add(recipe, "Its figures are made up: put in yours")}>
                  <b>{recipe.title}</b>
                </button>
              ))}
            </div>
            <h3>Or use one that comes with refcarbon</h3>
            <div class="tiles">
              {shippedAdjustments().map(({ name, about }) => (
                <button
                  class="tile"
                  onClick={() =>
                    add(
                      { title: name, entry: `"${name}"`, files: new Map() },
                      "Give it any options, see what it would change",
                    )
                  }
                >
                  <b>{name}</b> <span>{about}</span>
                </button>
              ))}
            </div>
          </div>
        </Dialog>
      )}
    </>
  );
}
