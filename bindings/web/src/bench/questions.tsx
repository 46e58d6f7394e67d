// Asks for what the files leave open, and writes the answers into the inventory.
import { strFromU8 } from "fflate";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import { scriptName } from "../keep/files";
import { attempt } from "../parts/toast";
import { type Question, questionsOf, remarksOf } from "../program/messages";
import { useRun } from "../program/use_run";
import { withAnswer, withDraft, withoutFile } from "../text/answers";
import { counted, sentence, spelt } from "../text/words";
import { change, changesTo, useBench } from "./bench";
import { Remarks } from "./remarks";

function wording({ asks, file = "the file", label = "" }: Question): string {
  const known: Record<string, string | undefined> = {
    country: `Which country is ${file} for?`,
    year: `Which year is ${file} for?`,
    unit: `In which unit are the figures of ${file}?`,
    sheet: `Which sheet of ${file} is to be read?`,
    decimal: `Which decimal mark does ${file} use?`,
    units: `Which unit is meant by “${label}”?`,
    sign: `Do the figures of “${label}” keep their sign?`,
  };
  return known[asks] ?? `Which ${asks} is “${label}”?`;
}

const choiceNames: Record<string, string | undefined> = {
  point: "A point: 1,234.5",
  comma: "A comma: 1.234,5",
  "1": "Keep it",
  "-1": "Reverse it",
  skip: "None: leave it out",
};

function Field({ question, value, onInput }: { question: Question; value: string; onInput: (value: string) => void }) {
  const id = useId();
  const { asks, choices, guess, why } = question;
  const isFree = ["country", "year", "unit"].includes(asks) || choices.length === 0;
  const nameOf = (choice: string, name?: string) =>
    asks === "sheet" ? choice : (choiceNames[choice] ?? name ?? (asks === "flow" ? spelt(choice) : choice));
  const shared = {
    value,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) => onInput(currentTarget.value),
  };
  return (
    <label class="question">
      <span>
        {wording(question)}
        {(guess ?? why) && (
          <small>
            {why && sentence(why)} {guess && "The answer shown is a guess: check it."}
          </small>
        )}
      </span>
      {isFree ? (
        <input
          {...shared}
          list={id}
          autocomplete="off"
          {...(asks === "year" && { pattern: "\\d{4}", inputMode: "numeric", placeholder: "such as 2022" })}
        />
      ) : (
        <select {...shared}>
          <option value="">Choose…</option>
          {choices.map((choice) => (
            <option value={choice.value}>{nameOf(choice.value, choice.name)}</option>
          ))}
        </select>
      )}
      {isFree && (
        <datalist id={id}>
          {choices.map((choice) => (
            <option value={choice.name ?? choice.value} />
          ))}
        </datalist>
      )}
    </label>
  );
}

function Form({ questions }: { questions: Question[] }) {
  const { inventory, reference } = useBench();
  const [typed, setTyped] = useState<Record<string, string | undefined>>({});
  const keyOf = ({ asks, file, label }: Question) => JSON.stringify([asks, file, label]);
  const valueOf = (question: Question) =>
    typed[keyOf(question)] ?? question.choices.find(({ value }) => value === question.guess)?.value ?? "";
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    const isFree = document.activeElement?.matches("body, h1, .asking *"); // not while a file is being typed in
    if (isFree) form.current?.querySelector<HTMLElement>("input, select")?.focus();
  }, [questions.map(keyOf).join()]);
  const answered = questions.filter((question) => valueOf(question).trim() !== "");
  const submit = (event: Event) => {
    event.preventDefault();
    attempt(() => {
      const files = answered.reduce(
        (sofar, question) => withAnswer(sofar, question, valueOf(question).trim()),
        inventory.files,
      );
      change(inventory, `Wrote ${counted(answered.length, "answer")} into the inventory`, changesTo(files));
    });
  };
  return (
    <form ref={form} class="stack" onSubmit={submit}>
      {questions.map((question) => (
        <Field
          key={keyOf(question)}
          question={question}
          value={valueOf(question)}
          onInput={(value) => setTyped({ ...typed, [keyOf(question)]: value })}
        />
      ))}
      <div>
        <button class="primary" disabled={answered.length === 0 || !reference.isDone}>
          Continue
        </button>
      </div>
    </form>
  );
}

/** `init --from` drafts a mapping. What it must know first is asked about the same entry. */
function Draft({ question }: { question: Question }) {
  const { inventory, runner, reference } = useBench();
  const { file = "", given = {}, into } = question;
  const options = Object.entries(given).map(([name, value]) => `--${name}=${value}`);
  const { finished, messages, isDone } = useRun(runner, {
    words: ["init", "draft", `--from=inventory/${file}`, ...options],
    collect: "draft",
  });
  const [script, mapping] = [finished?.written.get(scriptName), finished?.written.get("mapping.csv")];
  const first = questionsOf(messages)
    .filter(({ asks }) => asks !== "mapping")
    .map((each) => ({ ...each, file, into: { entry: into.entry, key: each.asks } }));
  const use = () => {
    if (script && mapping)
      change(
        inventory,
        `Drafted a mapping for ${file}`,
        changesTo(withDraft(inventory.files, question, strFromU8(script), mapping)),
      );
  };
  return (
    <div class="stack">
      {!isDone ? (
        <p class="waiting">Reading {file}…</p>
      ) : first.length > 0 ? (
        <Form questions={first} />
      ) : mapping ? (
        <p>
          {file} looks like an energy balance in a layout of its own. refcarbon has drafted a table of what its labels
          mean, and will ask about those in doubt. Read the rest under Files.
        </p>
      ) : (
        <>
          <p>{file} cannot be read as a table or as an energy balance.</p>
          <Remarks remarks={remarksOf(messages, "error")} />
        </>
      )}
      <div class="row">
        {mapping && (
          <button class="primary" disabled={!isDone || !reference.isDone} onClick={() => attempt(use)}>
            Use the draft
          </button>
        )}
        <button
          onClick={() =>
            attempt(() => change(inventory, `Left ${file} out`, changesTo(withoutFile(inventory.files, question))))
          }
        >
          Leave this file out
        </button>
      </div>
    </div>
  );
}

export function Questions({ questions }: { questions: Question[] }) {
  const plain = questions.filter(({ asks }) => asks !== "mapping");
  const [drafted] = questions;
  return plain.length > 0 || !drafted ? <Form questions={plain} /> : <Draft key={drafted.file} question={drafted} />;
}
