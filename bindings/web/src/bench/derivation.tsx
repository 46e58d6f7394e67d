// Where a figure comes from: the tree that `explain` gives.
import { useMemo, useState } from "preact/hooks";
import { categoryTitle } from "../catalogue";
import { Dialog } from "../parts/dialog";
import type { Explained, Step } from "../program/results";
import type { Variant } from "../program/runner";
import { useRun } from "../program/use_run";
import { type Opened, type Subject, type Worked, useBench, useWordsFor } from "./bench";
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

/** What all the steps of a tree share. */
interface Whole extends Pick<Worked, "marks"> {
  firsts: Map<string, Step[]>;
  variant?: Variant;
}

function Branch({ step, whole, open }: { step: Step; whole: Whole; open: number }) {
  const { firsts, variant, marks } = whole;
  const mark = marks?.get(step.origin ?? "");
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
          <b>{step.text.replace(/^-/, "−")}</b> {mark && <span class="tag">{mark}</span>}{" "}
          <span class="muted">
            {step.name?.replaceAll("_", " ")} {categoryTitle(step.name?.split(" in ")[1] ?? "")}
          </span>{" "}
          {step.origin && <PlaceLink place={step.origin} variant={variant} />}
          {step.repeated && children.length === 0 && !step.origin && " (as above)"}
          {step.source && <small>{step.source}</small>}
        </div>
      </div>
      {isOpen && (
        <Some
          items={children}
          first={100}
          look="steps"
          draw={(child) => <Branch step={child} whole={whole} open={open - 1} />}
        />
      )}
    </>
  );
}

function Tree({ root, room, ...rest }: Omit<Whole, "firsts"> & { root: Step; room: number }) {
  const firsts = useMemo(() => firstsIn(root), [root]);
  return (
    <div>
      <Branch step={root} whole={{ firsts, ...rest }} open={Math.max(levelsToOpen([root], room), 1)} />
    </div>
  );
}

function Part({ subject, among }: { subject: Subject; among?: Worked }) {
  const bench = useBench();
  const { title, options, variant, year = among?.year ?? bench.year } = subject;
  const folder = variant?.folder ?? "inventory";
  const words = [...useWordsFor("explain", [folder]), "--format=json", `--year=${year}`, ...options];
  const waits = !bench.reference.isCurrent;
  const explained = useRun<Explained>(bench.runner, { words, variant, isUrgent: true }, { waits });
  const room = firstSteps / (among?.parts.length ?? 1);
  return (
    <Result title={among && title} of={explained}>
      {([result]) => result && <Tree root={result.derivation} room={room} variant={variant} marks={among?.marks} />}
    </Result>
  );
}

export function Derivation({ figure, onClose }: { figure: Opened; onClose: () => void }) {
  const { year } = useBench();
  return (
    <Dialog title={`${figure.title}, ${figure.year ?? year}`} kind="drawer" onClose={onClose}>
      {"parts" in figure ? (
        <div class="stack">
          <p>
            <b>{figure.text}</b> {figure.rule}
          </p>
          {figure.parts.map((part) => (
            <Part subject={part} among={figure} />
          ))}
        </div>
      ) : (
        <Part subject={figure} />
      )}
    </Dialog>
  );
}
