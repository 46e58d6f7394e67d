// Where a figure comes from: the tree that `explain` gives.
import { useMemo, useState } from "preact/hooks";
import { categoryTitle } from "../catalogue";
import { Dialog } from "../parts/dialog";
import type { Explained, Step } from "../program/results";
import { type Subject, useBench, useCommand } from "./bench";
import { PlaceLink, Some } from "./remarks";
import { Result } from "./result";

const signs: Record<string, string | undefined> = { "*": "×", x: "×", "/": "÷", "-": "−" };
/** About as many steps are open at first. */
const firstSteps = 24;

const keyOf = ({ name, text, origin }: Step) => JSON.stringify([name, text, origin]);

/** A step that is repeated comes without its children. Where only one can be meant, they are those of the first. */
function firstsIn(step: Step, firsts = new Map<string, Step[]>()): Map<string, Step[]> {
  if (step.children.length > 0) firsts.set(keyOf(step), firsts.has(keyOf(step)) ? [] : step.children);
  for (const child of step.children) firstsIn(child, firsts);
  return firsts;
}

function levelsToOpen(steps: Step[], room: number): number {
  const below = steps.flatMap(({ children }) => children);
  return below.length === 0 || below.length > room ? 0 : 1 + levelsToOpen(below, room - below.length);
}

function Branch({ step, firsts, open }: { step: Step; firsts: Map<string, Step[]>; open: number }) {
  const [isOpen, setOpen] = useState(open > 0 && !step.repeated);
  const children = step.repeated ? (firsts.get(keyOf(step)) ?? []) : step.children;
  return (
    <>
      <div class="step">
        {children.length > 0 && (
          <button
            class="fold"
            aria-expanded={isOpen}
            aria-label={`The parts of ${step.name ?? step.text}`}
            onClick={() => setOpen(!isOpen)}
          />
        )}
        <span class="how">{signs[step.how ?? ""] ?? step.how}</span>
        <div>
          <b>{step.text.replace(/^-/, "−")}</b>{" "}
          <span class="muted">
            {step.name?.replaceAll("_", " ")} {categoryTitle(step.name?.split(" in ")[1] ?? "")}
          </span>{" "}
          {step.origin && <PlaceLink place={step.origin} />}
          {step.repeated && children.length === 0 && !step.origin && " (as above)"}
          {step.source && <small>{step.source}</small>}
        </div>
      </div>
      {isOpen && (
        <Some
          items={children}
          first={100}
          look="steps"
          draw={(child) => <Branch step={child} firsts={firsts} open={open - 1} />}
        />
      )}
    </>
  );
}

function Tree({ root }: { root: Step }) {
  const firsts = useMemo(() => firstsIn(root), [root]);
  return (
    <div>
      <Branch step={root} firsts={firsts} open={Math.max(levelsToOpen([root], firstSteps), 1)} />
    </div>
  );
}

export function Derivation({ subject, onClose }: { subject: Subject; onClose: () => void }) {
  const bench = useBench();
  const { year = bench.year } = subject;
  const explained = useCommand<Explained>("explain", [`--year=${year}`, ...subject.options], { isUrgent: true });
  return (
    <Dialog title={`${subject.title}, ${year}`} kind="drawer" onClose={onClose}>
      <Result of={explained}>{([result]) => result && <Tree root={result.derivation} />}</Result>
    </Dialog>
  );
}
