import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { sentence } from "../text/words";
import { reasonOf } from "../watched";

interface Props {
  title: string;
  kind?: "drawer" | "wide";
  /** Stands beside the title. */
  tools?: ComponentChildren;
  onClose: () => void;
  children: ComponentChildren;
}

/** The browser keeps the focus within it, and closes it on Escape. */
export function Dialog({ title, kind, tools, onClose, children }: Props) {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>("form input")?.focus();
    return () => dialog?.close();
  }, []);
  return (
    <dialog
      ref={element}
      class={kind}
      aria-label={title}
      onClose={onClose}
      onMouseDown={({ target }) => target === element.current && onClose()}
    >
      <header>
        <h2>{title}</h2>
        {tools}
        <button class="quiet" aria-label="Close" onClick={onClose}>
          ×
        </button>
      </header>
      <div class="body">{children}</div>
    </dialog>
  );
}

interface AskProps {
  title: string;
  label: string;
  action: string;
  first?: string;
  /** What it throws is shown, and the dialog stays. */
  onAnswer: (text: string) => void;
  children?: ComponentChildren;
}

/** A button that asks for one line of text. */
export function Ask({
  opener,
  name,
  look,
  title,
  label,
  action,
  first = "",
  onAnswer,
  children,
}: AskProps & { opener: string; name?: string; look?: string }) {
  const [text, setText] = useState<string>();
  const [problem, setProblem] = useState("");
  const show = (shown?: string) => {
    setText(shown);
    setProblem("");
  };
  const submit = (event: Event) => {
    event.preventDefault();
    try {
      onAnswer(text?.trim() ?? "");
      show();
    } catch (thrown) {
      setProblem(sentence(reasonOf(thrown)));
    }
  };
  return (
    <>
      <button class={look} aria-label={name} onClick={() => show(first)}>
        {opener}
      </button>
      {text !== undefined && (
        <Dialog title={title} onClose={() => show()}>
          <form class="stack" onSubmit={submit}>
            {children}
            <label class="field">
              {label}
              <input
                required
                pattern=".*\S.*"
                value={text}
                onInput={({ currentTarget }) => setText(currentTarget.value)}
              />
            </label>
            {problem && (
              <p class="bad" role="alert">
                {problem}
              </p>
            )}
            <div>
              <button class="primary">{action}</button>
            </div>
          </form>
        </Dialog>
      )}
    </>
  );
}
