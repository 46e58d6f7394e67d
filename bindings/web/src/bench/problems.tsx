// What keeps the inventory from running: its questions, or else its errors.
import { scriptName, textOf } from "../keep/files";
import { questionsOf, remarksOf } from "../program/messages";
import { router } from "../route";
import { answersIn } from "../text/answers";
import { counted } from "../text/words";
import { useBench } from "./bench";
import { Questions } from "./questions";
import { Remarks } from "./remarks";

export function Problems() {
  const { inventory, reference } = useBench();
  const [questions, errors] = [questionsOf(reference.messages), remarksOf(reference.messages, "error")];
  if (errors.length === 0) return null;
  const tag = !reference.isDone && <span class="tag warn">Out of date</span>;
  const isAnswered = answersIn(textOf(inventory.files, scriptName)).some((answer) =>
    errors.some(({ file }) => file === answer.file),
  );
  return questions.length > 0 ? (
    <section class="panel asking">
      <header>
        <h2>Your files leave something open</h2>
        {tag}
      </header>
      <Questions questions={questions} />
      <details>
        <summary>{counted(errors.length, "error")} in full</summary>
        <Remarks remarks={errors} />
      </details>
    </section>
  ) : (
    <section class="panel errors">
      <header>
        <h2>{counted(errors.length, "error")}</h2>
        {tag}
      </header>
      <Remarks remarks={[...errors, ...remarksOf(reference.messages, "remark")]} />
      {isAnswered && router.route.view !== "settings" && (
        <p class="muted">
          If you gave a wrong answer about the file,{" "}
          <a href={router.linkTo({ view: "settings" })}>change it under Settings</a>.
        </p>
      )}
    </section>
  );
}
