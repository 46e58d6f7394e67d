// What becomes of the files that the user brings.
import { clashOf, freePath, isTable, scriptName } from "../keep/files";
import type { Inventory } from "../keep/inventory";
import { library } from "../keep/library";
import { type Intake, findInventories, looseFiles } from "../keep/sorting";
import { announce } from "../parts/toast";
import { router } from "../route";
import { change } from "./bench";

const some = (items: string[]) =>
  items.slice(0, 5).join(", ") + (items.length > 5 ? ` and ${items.length - 5} more` : "");

/** Each inventory among them is a new one here, so that none is replaced. */
export function openFiles(intake: Intake): void {
  const { found, leftOut } = findInventories(intake);
  const [first, ...others] = found.map(({ name, files }) => library.create(name, "Opened", files));
  if (first && others.length === 0) router.go({ id: first.id });
  else location.hash = "";
  if (leftOut.length > 0) announce({ text: `Not taken: ${some(leftOut)}`, isFailure: true });
}

/** A file replaces the one of its name. A whole inventory is opened by itself. */
export function addFiles(inventory: Inventory, intake: Intake): void {
  if (intake.length > 1 && intake.some(([path]) => path.split("/").at(-1) === scriptName)) return openFiles(intake);
  const { files, leftOut } = looseFiles(intake);
  const placeOf = (path: string) => {
    const namesakes = [...inventory.files.keys()].filter((other) =>
      `/${other.toLowerCase()}`.endsWith(`/${path.toLowerCase()}`),
    );
    const same =
      namesakes.length === 1 ? namesakes[0] : namesakes.find((other) => other === clashOf(inventory.files, path));
    return same ?? freePath(inventory.files, path);
  };
  const changes = [...files].map(([path, bytes]) => [placeOf(path), bytes] as const);
  const paths = changes.map(([path]) => path);
  const [replaced, added] = [
    paths.filter((path) => inventory.files.has(path)),
    paths.filter((path) => !inventory.files.has(path)),
  ];
  const label = [added.length > 0 && `Added ${some(added)}`, replaced.length > 0 && `Replaced ${some(replaced)}`]
    .filter(Boolean)
    .join(". ");
  const refused = leftOut.length > 0 ? `. Not taken: ${some(leftOut)}` : "";
  announce({ text: `Nothing has changed${refused}` });
  change(inventory, label, changes, refused);
  if (added.length > 0) router.go({ view: "files", place: added.find(isTable) ?? added[0] });
}
