// The list `adjust` of inventory.lua: its order, each entry's script, and what each changes.
import { useMemo, useState } from "preact/hooks";
import { changeScript, useBench } from "../bench/bench";
import { Changes } from "../bench/changes";
import { FileEditor } from "../bench/file_editor";
import { Problems } from "../bench/problems";
import { Figure, Result } from "../bench/result";
import { type ShippedAdjustment, shippedAdjustments } from "../catalogue";
import { scriptName, textOf, withChanges } from "../keep/files";
import { ManualLink } from "../parts/manual";
import { Bar, Head, Table } from "../parts/table";
import { attempt } from "../parts/toast";
import { remarksOf } from "../program/messages";
import { type Reference, inYear } from "../program/results";
import { router } from "../route";
import { type Entry, changeList, entriesOf, isOneEntry, nameIn } from "../text/inventory_script";
import { parsePlace, plainPath } from "../text/place";
import { number, sentence } from "../text/words";
import { reasonOf } from "../watched";
import { NewAdjustment } from "./new_adjustment";

const titleOf = ({ text }: Entry) => nameIn(text)?.replace(/^.*\/|\.lua$/g, "") ?? "a function";
const changedAt = (at: number, changes: Partial<Entry>) => (entries: Entry[]) =>
  entries.map((entry, i) => (i === at ? { ...entry, ...changes } : entry));

function useEdit() {
  const { inventory } = useBench();
  return (label: string, edit: (entries: Entry[]) => Entry[]) =>
    attempt(() => changeScript(inventory, label, (source) => changeList(source, "adjust", edit)));
}

function Order({ entries, chosen }: { entries: Entry[]; chosen: number }) {
  const edit = useEdit();
  return (
    <ol class="choices" aria-label="Adjustments, in the order in which they run">
      {entries.map((entry, i) => (
        <li class={entry.isOff ? "off" : undefined}>
          <input
            type="checkbox"
            role="switch"
            aria-label={`Use ${titleOf(entry)}`}
            checked={!entry.isOff}
            onChange={() =>
              edit(`Switched ${titleOf(entry)} ${entry.isOff ? "on" : "off"}`, changedAt(i, { isOff: !entry.isOff }))
            }
          />
          <a href={router.linkTo({ entry: String(i + 1) })} aria-current={i === chosen}>
            {titleOf(entry)}
          </a>
        </li>
      ))}
    </ol>
  );
}

function Options({ entry, at }: { entry: Entry; at: number }) {
  const edit = useEdit();
  const [text, setText] = useState(entry.text);
  const isWhole = isOneEntry(text.trim());
  const apply = () => {
    if (isWhole && text !== entry.text)
      edit(`Changed the options of ${titleOf(entry)}`, changedAt(at, { text: text.trim() }));
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== "Enter" || event.shiftKey) return;
    event.preventDefault();
    apply();
  };
  return (
    <label class="field">
      Its entry in inventory.lua, with its options
      <textarea
        class="code"
        rows={text.split("\n").length}
        spellcheck={false}
        value={text}
        aria-invalid={!isWhole}
        onInput={({ currentTarget }) => setText(currentTarget.value)}
        onBlur={apply}
        onKeyDown={onKeyDown}
      />
      {text !== entry.text && (
        <small class={isWhole ? "muted" : "bad"}>
          {isWhole
            ? "Press Enter to use it."
            : 'This is not used until it is one entry, such as { "./script.lua", share = 0.02 }.'}
        </small>
      )}
    </label>
  );
}

function Help({ about, help, topic }: ShippedAdjustment) {
  return (
    <>
      <p>
        {about} {topic && <ManualLink to={topic}>Its method and options</ManualLink>}
      </p>
      {help.map((text) => (/^ /m.test(text) ? <pre>{text.replace(/^ {2}/gm, "")}</pre> : <p class="muted">{text}</p>))}
    </>
  );
}

/** Beside a copy of the inventory in which it is switched the other way. */
function Effect({ entry, script }: { entry: Entry; script: string }) {
  const { files } = useBench().inventory;
  const switched = useMemo(() => withChanges(files, [[scriptName, script]]), [files, script]);
  return (
    <Changes
      title={`What ${titleOf(entry)} ${entry.isOff ? "would change" : "changes"}`}
      variant={{ folder: `The inventory ${entry.isOff ? "with" : "without"} it`, files: switched }}
      isNewer={entry.isOff}
      headings={["Without it", "With it"]}
    />
  );
}

function Chosen({ entries, entry, at }: { entries: Entry[]; entry: Entry; at: number }) {
  const { inventory, reference } = useBench();
  const edit = useEdit();
  const [title, path] = [titleOf(entry), plainPath(nameIn(entry.text) ?? "")];
  const shipped = shippedAdjustments().find(({ name }) => name === nameIn(entry.text));
  const printed = remarksOf(reference.messages, "print")
    .map(({ text }) => text)
    .join("");
  const move = (to: number) => {
    if (!entries[to]) return;
    edit(`Moved ${title} to place ${to + 1}`, (all) =>
      all.map((each, i) => all[i === at ? to : i === to ? at : i] ?? each),
    );
    router.go({ entry: String(to + 1) });
  };
  return (
    <section class="panel">
      <header>
        <h2>
          {at + 1}. {title}
        </h2>
        {entry.isOff && <span class="tag">switched off</span>}
        <div class="tools">
          <button class="quiet" aria-disabled={at === 0} onClick={() => move(at - 1)}>
            Run earlier
          </button>
          <button class="quiet" aria-disabled={at === entries.length - 1} onClick={() => move(at + 1)}>
            Run later
          </button>
          <button
            class="quiet"
            onClick={() => edit(`Took ${title} off the list`, (all) => all.filter((_, i) => i !== at))}
          >
            Remove
          </button>
        </div>
      </header>
      <Options key={`${at} ${entry.text}`} entry={entry} at={at} />
      {inventory.files.has(path) && <FileEditor place={parsePlace(path)} />}
      {shipped ? (
        <Help {...shipped} />
      ) : (
        <small>
          The manual has <ManualLink to="lua.md">every call</ManualLink>, and{" "}
          <ManualLink to="cookbook.md">examples</ManualLink>.
        </small>
      )}
      {printed && (
        <details>
          <summary>What the scripts print</summary>
          <pre tabIndex={0}>{printed}</pre>
        </details>
      )}
    </section>
  );
}

function Steps({ result: { unadjusted_co2_kt, adjustments, co2_kt } }: { result: Reference }) {
  return (
    <Table label="Each adjustment's step">
      <Head names={["Reference Approach", "CO₂\nkt"]} />
      <tbody>
        <tr class="group">
          <th scope="row">From the data alone</th>
          <td>{number(unadjusted_co2_kt)}</td>
          <td class="bar" />
        </tr>
        {adjustments.map((step) => (
          <tr class="fuel">
            <th scope="row">{step.name}</th>
            <td>{number(step.co2_kt, 1, true)}</td>
            <Bar to={step.co2_kt} among={adjustments.map((each) => each.co2_kt)} />
          </tr>
        ))}
        <tr class="total">
          <th scope="row">Fossil total</th>
          <td>
            <Figure title="Fossil CO₂" options={[]} value={co2_kt} />
          </td>
          <td class="bar" />
        </tr>
      </tbody>
    </Table>
  );
}

export function Adjustments() {
  const { inventory, reference, year } = useBench();
  const source = textOf(inventory.files, scriptName);
  let entries: Entry[];
  try {
    entries = entriesOf(source, "adjust");
  } catch (thrown) {
    return (
      <p class="note warn">
        {sentence(reasonOf(thrown))} <a href={router.linkTo({ view: "files" })}>Open it</a>
      </p>
    );
  }
  const at = Math.min(Number(router.route.entry ?? 1), entries.length) - 1;
  const entry = entries[at];
  const result = inYear(reference.results, year);
  return (
    <div class="split">
      <div class="stack">
        {entries.length > 0 && <Order entries={entries} chosen={at} />}
        <div>
          <NewAdjustment />
        </div>
      </div>
      <div class="stack">
        {entry ? (
          <Chosen entries={entries} entry={entry} at={at} />
        ) : (
          <p class="panel">
            An adjustment is a short script that corrects each year’s balance and gives its reason. The data stay as
            they are. This inventory has none yet.
          </p>
        )}
        <Problems />
        {entry && (
          <Effect
            key={at}
            entry={entry}
            script={changeList(source, "adjust", changedAt(at, { isOff: !entry.isOff }))}
          />
        )}
        {result?.adjustments.some(({ co2_kt }) => co2_kt) && (
          <Result title={`All adjustments in turn, ${year}`} of={reference}>
            {() => <Steps result={result} />}
          </Result>
        )}
      </div>
    </div>
  );
}
