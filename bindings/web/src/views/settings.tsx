// The plain fields of inventory.lua as a form, with the answers that were given about its files.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { changeScript, useBench } from "../bench/bench";
import { Problems } from "../bench/problems";
import { scriptName, textOf } from "../keep/files";
import { ManualLink } from "../parts/manual";
import { attempt } from "../parts/toast";
import { router } from "../route";
import { answersIn, withChangedAnswer } from "../text/answers";
import { editionsIn, plainValue, settingIn, withEditions, withSetting } from "../text/settings";
import { capitalised, sentence } from "../text/words";
import { reasonOf } from "../watched";

type Choices = [value: string, name: string][];

interface FieldProps {
  label: string;
  about?: ComponentChildren;
  /** Undefined if it is more than a form can show. */
  value?: string;
  choices?: Choices;
  /** What holds while it is empty. */
  otherwise?: string;
  onChange: (value: string) => void;
}

function Field({ label, about, value, choices, otherwise, onChange }: FieldProps) {
  const [typed, setTyped] = useState<string>();
  const apply = (text?: string) => {
    setTyped(undefined);
    if (text !== undefined && text.trim() !== value) attempt(() => onChange(text.trim()));
  };
  const known: Choices = otherwise === undefined ? (choices ?? []) : [["", otherwise], ...(choices ?? [])];
  return (
    <div class="question">
      <span>
        {label} {about && <small>{about}</small>}
      </span>
      {value === undefined ? (
        <a href={router.linkTo({ view: "files" })}>Set in {scriptName}</a>
      ) : choices ? (
        <select aria-label={label} value={value} onChange={({ currentTarget }) => apply(currentTarget.value)}>
          {(known.some(([each]) => each === value) ? known : [...known, [value, value]]).map(([each, name]) => (
            <option value={each}>{name}</option>
          ))}
        </select>
      ) : (
        <input
          aria-label={label}
          value={typed ?? value}
          placeholder={otherwise}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          onBlur={() => apply(typed)}
          onKeyDown={({ key }) => key === "Enter" && apply(typed)}
        />
      )}
    </div>
  );
}

function useScript() {
  const { inventory } = useBench();
  return {
    source: textOf(inventory.files, scriptName),
    edit: (what: string, edit: (source: string) => string) => changeScript(inventory, `Changed “${what}”`, edit),
  };
}

/** `field` is such as "ranges" or "key_categories.trend". */
function Setting({ field, ...shown }: { field: string } & Omit<FieldProps, "value" | "onChange">) {
  const { source, edit } = useScript();
  const onChange = (value: string) => edit(shown.label, (script) => withSetting(script, field, value));
  return <Field {...shown} value={settingIn(source, field)} onChange={onChange} />;
}

function Group({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <section class="panel" aria-label={title}>
      <header>
        <h2>{title}</h2>
      </header>
      {children}
    </section>
  );
}

const editions: Choices = [
  ["ipcc2006", "2006 Guidelines"],
  ["ipcc2006, ipcc2006-developing", "2006, with oil and gas for developing countries"],
  ["ipcc2006, ipcc2019", "2006, with the 2019 Refinement for 1.B"],
  ["ipcc2006, ipcc1996", "1996 Guidelines, and 2006 for what they lack"],
];

function Editions() {
  const { source, edit } = useScript();
  const label = "Default factors";
  return (
    <Field
      label={label}
      about={
        <>
          Your own tables of factors beat these. The choice matters most for{" "}
          <ManualLink to="fugitive.md#the-factors">fugitive emissions</ManualLink>.
        </>
      }
      value={editionsIn(source)?.join(", ")}
      choices={editions}
      onChange={(value) => edit(label, (script) => withEditions(script, value.split(", ")))}
    />
  );
}

function Answers() {
  const { source, edit } = useScript();
  const answers = answersIn(source);
  if (answers.length === 0) return null;
  return (
    <Group title="What your files leave open">
      {answers.map((answer) => {
        const label = `${capitalised(answer.key)} of ${answer.file}`;
        const onChange = (value: string) => edit(label, (script) => withChangedAnswer(script, answer, value));
        return <Field key={label} label={label} value={plainValue(answer.written)} onChange={onChange} />;
      })}
    </Group>
  );
}

function Fields() {
  const { countries } = useBench();
  return (
    <>
      <Answers />
      <Group title="What it covers">
        <Setting field="title" label="Title of the report" />
        <Setting
          field="country"
          label="Country to cover"
          otherwise="All that the data has"
          choices={countries.map(({ code, name }) => [code, name])}
        />
        <Setting field="years" label="Years to cover" about="Such as 1990-2022." otherwise="All that the data has" />
      </Group>
      <Group title="Factors and data">
        <Editions />
        <Setting
          field="ranges"
          label="Where a default is only a range"
          otherwise="Its midpoint, with a notice"
          choices={[
            ["midpoint", "Its midpoint"],
            ["lower", "Its lower end"],
            ["upper", "Its upper end"],
            ["geometric", "Its geometric mean"],
          ]}
        />
        <Setting
          field="uncertainty"
          label="Uncertainty of the data, in percent"
          about={
            <>
              For rows that <ManualLink to="uncertainty.md#where-the-uncertainty-comes-from">state none</ManualLink>.
            </>
          }
          otherwise="The Guidelines’ default, with a notice"
        />
        <Setting
          field="no_data"
          label="What has no data is"
          about={
            <>
              This is your statement, in every table. List <ManualLink to="notation.md">the exceptions</ManualLink> in a
              table under Files.
            </>
          }
          otherwise="Left empty"
          choices={[
            ["NO", "NO: not occurring"],
            ["NA", "NA: not applicable"],
            ["NE", "NE: not estimated"],
          ]}
        />
      </Group>
      <Group title="Key categories">
        <Setting
          field="key_categories.approach"
          label="Assessed"
          otherwise="By size (Approach 1)"
          choices={[["2", "Weighted by uncertainty (Approach 2)"]]}
        />
        <Setting field="key_categories.base_year" label="Base year" otherwise="The first complete year" />
        <Setting
          field="key_categories.trend"
          label="Equation of the trend"
          otherwise="2006 Guidelines"
          choices={[["2019", "2019 Refinement"]]}
        />
      </Group>
    </>
  );
}

function whyUnreadable(source: string): string | undefined {
  try {
    settingIn(source, "title");
    return undefined;
  } catch (thrown) {
    return sentence(reasonOf(thrown));
  }
}

export function Settings() {
  const { runner } = useBench();
  const problem = whyUnreadable(useScript().source);
  return (
    <>
      <Problems />
      {problem ? <p class="note warn">{problem}</p> : <Fields />}
      <Group title="This tab">
        <Field
          label="Stop a script after"
          about="Raise it for a very large file. Unlike the rest, it is not written into inventory.lua."
          value={String(runner.timeLimit)}
          choices={[2, 10, 60, 600].map((seconds) => [String(seconds), `${seconds} seconds`])}
          onChange={(seconds) => runner.setTimeLimit(+seconds)}
        />
      </Group>
    </>
  );
}
