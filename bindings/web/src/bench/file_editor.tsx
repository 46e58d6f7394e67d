// One of the inventory's files, in the editor that suits it.
import { useMemo } from "preact/hooks";
import { isCsv, isEditable, isTable, textOf } from "../keep/files";
import { Editor } from "../parts/editor";
import { Grid } from "../parts/grid";
import { announce } from "../parts/toast";
import { type Message, remarksOf } from "../program/messages";
import { shippedNames } from "../program/names";
import { type Place, plainPath } from "../text/place";
import { change, useBench } from "./bench";
import { Sheet } from "./source";

export function FileEditor({ place, asText, messages = [] }: { place: Place; asText?: boolean; messages?: Message[] }) {
  const { inventory, reference } = useBench();
  const path = plainPath(place.file);
  const mayEdit = isEditable(inventory.files, path);
  const text = useMemo(() => (mayEdit ? textOf(inventory.files, path) : ""), [inventory.files.get(path)]);
  if (!mayEdit) {
    return isTable(path) ? (
      <>
        <p class="muted">To change this file, edit it in your spreadsheet and add it again.</p>
        <Sheet key={JSON.stringify(place)} place={place} count={60} />
      </>
    ) : (
      <p class="muted">The page cannot show this file. It stays with the inventory.</p>
    );
  }
  const faults = remarksOf([...(reference.isDone ? reference.messages : []), ...messages], "error").filter(
    ({ file }) => plainPath(file ?? "") === path,
  );
  const onChange = (typed: string, label?: string) => {
    if (label) return change(inventory, label, [[path, typed]]);
    announce(); // its Undo would take this keystroke with it
    inventory.change(`Edited ${path}`, [[path, typed]], { isTyped: true });
  };
  const shared = { path, text, line: place.line, faults, onChange };
  const ownFuels = (reference.results?.[0]?.rows ?? [])
    .filter(({ level }) => level === "fuel")
    .map(({ id }) => ({ kind: "fuel", id }));
  const allNames = async () => [
    ...new Map([...ownFuels, ...(await shippedNames())].map((name) => [name.kind + name.id, name])).values(),
  ];
  return isCsv(path) && !asText ? <Grid key={path} {...shared} /> : <Editor key={path} {...shared} names={allNames} />;
}
