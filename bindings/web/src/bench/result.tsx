// A section that shows a command's results, and says when they are not those of the present files.
import type { ComponentChildren } from "preact";
import { remarksOf } from "../program/messages";
import type { Answer } from "../program/use_run";
import { counted, number } from "../text/words";
import { type Subject, type Worked, useBench } from "./bench";
import { Remarks } from "./remarks";

interface Props<T> {
  title?: string;
  of: Answer<T>;
  /** Stands beside the title. */
  tools?: ComponentChildren;
  /** Gives nothing if the results have nothing for it. */
  children: (results: T[]) => ComponentChildren;
  otherwise?: ComponentChildren;
}

function Waiting() {
  const { runner, reference } = useBench();
  if (runner.isStopped)
    return (
      <p class="muted">
        Stopped.{" "}
        <button class="link" onClick={() => runner.resume()}>
          Run again
        </button>
      </p>
    );
  const isBlocked = reference.isDone && !(reference.isCurrent && reference.results?.length);
  return isBlocked ? <p class="muted">No result until the inventory runs.</p> : <p class="waiting">Calculating…</p>;
}

export function Result<T>({ title, of, tools, children, otherwise }: Props<T>) {
  const { reference } = useBench();
  const told = new Set(
    [...remarksOf(reference.messages, "error"), ...remarksOf(reference.messages, "notice")].map(({ text }) => text),
  );
  const own = (type: "error" | "notice") =>
    remarksOf(of.messages, type).filter(({ text, accepted }) => !told.has(text) && !accepted);
  const [errors, notices] = [own("error"), own("notice")];
  const drawn = of.results?.length ? children(of.results) : undefined;
  const isStale = Boolean(drawn) && !of.isCurrent;
  return (
    <section class={isStale ? "panel stale" : "panel"}>
      {(title || isStale) && (
        <header>
          {title && <h2>{title}</h2>}
          {isStale && <span class="tag warn">Out of date</span>}
          <div class="tools">{tools}</div>
        </header>
      )}
      {drawn ? (
        <div class="stack shown">{drawn}</div>
      ) : of.isDone ? (
        (otherwise ?? (errors.length === 0 && <p class="muted">There is nothing to show.</p>))
      ) : (
        <Waiting />
      )}
      {of.isDone && errors.length > 0 && (
        <details open={Boolean(drawn) || !otherwise}>
          <summary>{drawn ? "What has no result" : "Why there is no result"}</summary>
          <Remarks remarks={errors} />
        </details>
      )}
      {Boolean(drawn) && notices.length > 0 && (
        <details>
          <summary>{counted(notices.length, "notice")} about these figures</summary>
          <Remarks remarks={notices} />
        </details>
      )}
    </section>
  );
}

/** A figure that opens to its derivation. */
export function Figure({
  value,
  text = number(value),
  ...subject
}: (Subject | Worked) & { value?: number | null; text?: string }) {
  const { explain } = useBench();
  return text === "" ? null : (
    <button
      class="figure"
      title={`${subject.title}: show where it comes from`}
      onClick={() => explain({ ...subject, text })}
    >
      {text}
    </button>
  );
}
