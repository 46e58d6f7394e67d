// The ways to bring files in, and to take them out.
import { useEffect, useRef, useState } from "preact/hooks";
import { type Picked, dropped, picked, readPicked } from "../keep/intake";
import type { Intake } from "../keep/sorting";
import { announce, attempt } from "./toast";

type Take = (intake: Intake) => void;

function bringIn(files: Picked | Promise<Picked>, take: Take): void {
  attempt(async () => {
    announce({ text: "reading the files" });
    const intake = await readPicked(await files);
    announce();
    take(intake);
  });
}

export function Pick({
  label,
  look,
  isFolder,
  take,
}: {
  label: string;
  look?: string;
  isFolder?: boolean;
  take: Take;
}) {
  const input = useRef<HTMLInputElement>(null);
  const chosen = ({ currentTarget }: { currentTarget: HTMLInputElement }) => {
    const files = picked(currentTarget.files);
    currentTarget.value = "";
    if (files.length > 0) bringIn(files, take);
  };
  return (
    <>
      <button class={look} onClick={() => input.current?.click()}>
        {label}
      </button>
      <input ref={input} type="file" multiple hidden onChange={chosen} {...(isFolder && { webkitdirectory: true })} />
    </>
  );
}

/** The whole window takes a drop. Left to itself, the browser would open the file in place of the page. */
export function Drop({ label, take }: { label: string; take: Take }) {
  const [isOver, setOver] = useState(false);
  const latest = useRef(take);
  latest.current = take;
  useEffect(() => {
    const listen = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      setOver(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
      if (event.type === "drop") bringIn(dropped(event.dataTransfer), latest.current);
    };
    const control = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const)
      addEventListener(type, listen, { capture: true, signal: control.signal });
    return () => control.abort();
  }, []);
  return isOver ? <div class="drop">{label}</div> : null;
}

export function download(name: string, bytes: Uint8Array): void {
  const href = URL.createObjectURL(new Blob([bytes as BlobPart], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
