// The files that a command has written, to download, and its pages to read.
import { strFromU8 } from "fflate";
import { useMemo, useState } from "preact/hooks";
import { Dialog } from "../parts/dialog";
import { download } from "../parts/pick";
import type { Answer } from "../program/use_run";
import { inertHtml } from "../text/inert_html";
import { size } from "../text/words";
import { useBench } from "./bench";
import { Some } from "./remarks";
import { Result } from "./result";

type File = [path: string, bytes: Uint8Array];

/** In the order in which they are listed. Those of other years come last. */
const purposes = (year: number): [RegExp, string][] => [
  [/\.html?$/i, "To read in a browser"],
  [new RegExp(`tables-${year}\\.xlsx$`), `The reporting tables for ${year}, with formulas`],
  [/tables\.xlsx$/, "The reporting tables; with several years, the time series"],
  [/recalculation\.xlsx$/, "Table 8, for each year"],
  [/emissions\.csv$/, "Each category and gas"],
  [/results\.(csv|json)$/, "The Reference Approach"],
  [/ledger\.csv$/, "Each entry and factor, with its origin"],
  [/manifest\.json$/, "What a reviewer needs to repeat the run"],
  [/(?<!-\d{4}\.xlsx)$/, ""],
  [/$/, ""],
];

/** The frame has no script and no origin, and takes over the page's policy. */
function Report({ file: [path, bytes], onClose }: { file: File; onClose: () => void }) {
  const html = useMemo(() => inertHtml(strFromU8(bytes)), [bytes]);
  return (
    <Dialog title={path} kind="wide" onClose={onClose}>
      <iframe sandbox="" srcdoc={html} title={path} />
    </Dialog>
  );
}

export function Output({ title, of }: { title: string; of: Answer<unknown> }) {
  const { year, country } = useBench();
  const [shown, show] = useState<File>();
  const kinds = purposes(year);
  const kindOf = ([path]: File) => kinds.findIndex(([pattern]) => pattern.test(path));
  const isOfOtherCountry = ([path]: File) => Number(path.includes("/") && !path.startsWith(`${country?.code ?? ""}/`));
  const files = [...(of.finished?.written ?? [])].sort(
    (a, b) => isOfOtherCountry(a) - isOfOtherCountry(b) || kindOf(a) - kindOf(b),
  );
  const draw = (file: File) => (
    <>
      <span class="grow">
        {file[0]} <small>{[kinds[kindOf(file)]?.[1], size(file[1].length)].filter(Boolean).join(" · ")}</small>
      </span>
      {kindOf(file) === 0 && (
        <button aria-label={`Read ${file[0]}`} disabled={!of.isCurrent} onClick={() => show(file)}>
          Read
        </button>
      )}
      <button
        class="quiet"
        aria-label={`Download ${file[0]}`}
        disabled={!of.isCurrent}
        onClick={() => download(file[0].replaceAll("/", "-"), file[1])}
      >
        Download
      </button>
    </>
  );
  return (
    <>
      <Result title={title} of={{ ...of, results: files }}>
        {() => <Some items={files} first={10} look="list" draw={draw} />}
      </Result>
      {shown && <Report file={shown} onClose={() => show(undefined)} />}
    </>
  );
}
