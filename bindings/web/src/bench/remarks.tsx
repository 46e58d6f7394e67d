// Errors and notices, each with the way to its line.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { isEditable } from "../keep/files";
import type { Remark } from "../program/messages";
import type { Variant } from "../program/runner";
import { router } from "../route";
import { parsePlace, plainPath } from "../text/place";
import { capitalised } from "../text/words";
import { useBench } from "./bench";

/** One that `edits` leads into the file, if the page can change it. Any other shows its line over the view. */
export function PlaceLink({ place, edits, variant }: { place: string; edits?: boolean; variant?: Variant }) {
  const { inventory, showPlace } = useBench();
  const { file, isShipped } = parsePlace(place);
  const isOwn = !isShipped && (variant ?? inventory).files.has(plainPath(file));
  if (isOwn && edits && isEditable(inventory.files, plainPath(file)))
    return (
      <a class="place" href={router.linkTo({ view: "files", place })}>
        {place}
      </a>
    );
  if (!isOwn && !isShipped) return <span class="place">{place}</span>;
  return (
    <button class="place" onClick={() => showPlace(place, variant)}>
      {place.replace(/^refcarbon:/, "")}
    </button>
  );
}

/** The first items of a list that may be long. */
export function Some<T>({
  items,
  first,
  look,
  draw,
}: {
  items: T[];
  first: number;
  look?: string;
  draw: (item: T) => ComponentChildren;
}) {
  const [count, setCount] = useState(first);
  return (
    <ul class={look}>
      {items.slice(0, count).map((item) => (
        <li>{draw(item)}</li>
      ))}
      {items.length > count && (
        <li>
          <button class="link" onClick={() => setCount(count + 200)}>
            Show more ({items.length - count} left)
          </button>
        </li>
      )}
    </ul>
  );
}

/** What a message says of the command, and the view that does the same here. */
const counterparts: [RegExp, view: string, title: string][] = [
  [/`?refcarbon reconcile`?|[Tt]he command reconcile/, "gap", "Gap"],
  [/`?refcarbon emissions`?/, "categories", "Categories"],
  [/`?refcarbon uncertainty`?/, "uncertainty", "Uncertainty"],
  [/[Tt]he command run/, "fuels", "Reference Approach"],
  [/[Tt]he command check/, "findings", "Findings"],
  [/--time-limit/, "settings", "Settings"],
];

export function Said({ text }: { text: string }) {
  const [pattern, view, title] = counterparts.find(([each]) => each.test(text)) ?? [];
  const found = pattern?.exec(text);
  if (!found) return <>{text}</>;
  const before = text.slice(0, found.index);
  return (
    <>
      <Said text={before} />
      {/(^|\. )$/.test(before) ? "The" : "the"} view <a href={router.linkTo({ view })}>{title}</a>
      <Said text={text.slice(found.index + found[0].length)} />
    </>
  );
}

export function Remarks({ remarks }: { remarks: Remark[] }) {
  const draw = ({ place, text, years }: Remark) => (
    <>
      {place && <PlaceLink place={place} edits />}{" "}
      <span class="said">
        <Said text={capitalised(text)} />
        {years && ` (${years})`}
      </span>
    </>
  );
  return <Some items={remarks} first={4} look="remarks" draw={draw} />;
}
