// CodeMirror, for Lua and for plain text. The Tab key leaves it.
import { type CompletionContext, type CompletionResult, autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { StreamLanguage, bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { lua } from "@codemirror/legacy-modes/mode/lua";
import { Annotation, Compartment, EditorState } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { useLayoutEffect, useRef } from "preact/hooks";
import { isScript } from "../keep/files";
import type { Name } from "../program/names";
import { once, shippedText } from "../shipped";
import { completionsAfter, readClasses } from "../text/annotations";

interface Props {
  path: string;
  text: string;
  /** Where to put the cursor. */
  line?: number;
  faults?: { line?: number; text: string }[];
  /** The fuels and flows, for completion in a string. */
  names?: () => Promise<Name[]>;
  /** Without it, the text can only be read. */
  onChange?: (text: string) => void;
}

const classes = once(() => readClasses(shippedText("scripts/refcarbon.d.lua")));
const fromOutside = Annotation.define<boolean>();
const marks = new Compartment();

/** The editor has neither a byte order mark nor carriage returns; the file keeps its own. */
const plain = (text: string) => text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
const inFormOf = (old: string, text: string) =>
  (old.startsWith("\uFEFF") ? "\uFEFF" : "") + (old.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text);

async function complete(context: CompletionContext, names: Props["names"]): Promise<CompletionResult | null> {
  const word = context.matchBefore(/\w*/)?.text ?? "";
  const from = context.pos - word.length;
  const before = context.state.sliceDoc(0, from);
  const line = before.slice(before.lastIndexOf("\n") + 1);
  if (line.includes("--")) return null;
  if (line.split('"').length % 2 === 0) {
    const kind = /(flow = |\("\w+", )"$/.test(line) ? "flow" : /(fuel = |from = |to = |:\w+\()"$/.test(line) && "fuel";
    const found = kind ? ((await names?.()) ?? []).filter((name) => name.kind === kind) : [];
    return { from, options: found.map(({ id }) => ({ label: id })), validFor: /^\w*$/ };
  }
  if (!(word || context.explicit || /[.:]$/.test(before))) return null;
  const options = completionsAfter(classes(), before).map(({ name, detail, about }) => ({
    label: name,
    detail,
    info: about || undefined,
  }));
  return { from, options, validFor: /^\w*$/ };
}

function lineMarks(state: EditorState, { line, faults = [] }: Props) {
  const mark = (at: number | undefined, attributes: Record<string, string>) =>
    at && at <= state.doc.lines ? [Decoration.line({ attributes }).range(state.doc.line(at).from)] : [];
  const all = [
    ...mark(line, { class: "marked" }),
    ...faults.flatMap((fault) => mark(fault.line, { class: "faulty", title: fault.text })),
  ];
  return marks.reconfigure(EditorView.decorations.of(Decoration.set(all, true)));
}

export function Editor(props: Props) {
  const { path, text, line, faults } = props;
  const element = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>();
  const latest = useRef(props);
  latest.current = props;
  useLayoutEffect(() => {
    const extensions = [
      lineNumbers(),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      marks.of([]),
      EditorView.lineWrapping,
      EditorState.readOnly.of(!props.onChange),
      EditorView.contentAttributes.of({ "aria-label": path }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        const isTyped = docChanged && !transactions.some((each) => each.annotation(fromOutside));
        if (isTyped) latest.current.onChange?.(inFormOf(latest.current.text, state.sliceDoc()));
      }),
    ];
    const forLua = [
      StreamLanguage.define(lua),
      syntaxHighlighting(classHighlighter),
      bracketMatching(),
      indentOnInput(),
      autocompletion({ icons: false, override: [(context) => complete(context, latest.current.names)] }),
    ];
    const made = new EditorView({
      doc: plain(text),
      extensions: [extensions, isScript(path) ? forLua : []],
      parent: element.current ?? undefined,
    });
    view.current = made;
    return () => made.destroy();
  }, [path]);
  useLayoutEffect(() => {
    const [old = "", insert] = [view.current?.state.sliceDoc(), plain(text)];
    if (old !== insert)
      view.current?.dispatch({ changes: { from: 0, to: old.length, insert }, annotations: fromOutside.of(true) });
  }, [path, text]);
  useLayoutEffect(() => {
    view.current?.dispatch({ effects: lineMarks(view.current.state, props) });
  }, [path, text, line, JSON.stringify(faults)]);
  useLayoutEffect(() => {
    if (!view.current || !line || line > view.current.state.doc.lines) return;
    const anchor = view.current.state.doc.line(line).from;
    view.current.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    if (props.onChange) view.current.focus();
  }, [path, line]);
  return <div class="editor" ref={element} />;
}
