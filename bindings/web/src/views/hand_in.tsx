// The output folder, and a look at its report.
import { strFromU8 } from "fflate";
import { useMemo, useState } from "preact/hooks";
import { useBench } from "../bench/bench";
import { Problems } from "../bench/problems";
import { Some } from "../bench/remarks";
import { Result } from "../bench/result";
import { outputRequest, saveWithOutput } from "../bench/save";
import { Dialog } from "../parts/dialog";
import { download } from "../parts/pick";
import { attempt } from "../parts/toast";
import { useRun } from "../program/use_run";
import { inertHtml } from "../text/inert_html";
import { size } from "../text/words";

type File = [path: string, bytes: Uint8Array];

/** The frame has no script and no origin, and takes over the page's policy. */
function Report({ file: [path, bytes], onClose }: { file: File; onClose: () => void }) {
  const html = useMemo(() => inertHtml(strFromU8(bytes)), [bytes]);
  return (
    <Dialog title={path} kind="wide" onClose={onClose}>
      <iframe sandbox="" srcdoc={html} title={path} />
    </Dialog>
  );
}

const isPage = ([path]: File) => /\.html?$/i.test(path);
const rank = (file: File) => (isPage(file) ? 0 : /-\d{4}\./.test(file[0]) ? 2 : 1);

export function HandIn() {
  const bench = useBench();
  const answer = useRun(bench.runner, outputRequest);
  const [shown, show] = useState<File>();
  const files = [...(answer.finished?.written ?? [])].sort((a, b) => rank(a) - rank(b));
  const draw = (file: File) => (
    <>
      <span class="grow">
        {file[0]} <span class="muted">{size(file[1].length)}</span>
      </span>
      {isPage(file) && (
        <button aria-label={`Read ${file[0]}`} disabled={!answer.isCurrent} onClick={() => show(file)}>
          Read
        </button>
      )}
      <button
        class="quiet"
        aria-label={`Download ${file[0]}`}
        disabled={!answer.isCurrent}
        onClick={() => download(file[0].replaceAll("/", "-"), file[1])}
      >
        Download
      </button>
    </>
  );
  return (
    <>
      <Problems />
      <section class="panel">
        <header>
          <h2>One zip holds it all</h2>
        </header>
        <p>
          It has your inventory and its output: the report, the reporting tables, the ledger of every figure, and a
          manifest. Drop it on this page to work on. A reviewer who has the command can unpack it and repeat it to the
          byte:
        </p>
        <pre>refcarbon verify output</pre>
        <div>
          <button class="primary" onClick={() => attempt(() => saveWithOutput(bench))}>
            Save the zip
          </button>
        </div>
      </section>
      <Result title="The output" of={{ ...answer, results: files }}>
        {() => <Some items={files} first={12} look="list" draw={draw} />}
      </Result>
      {shown && <Report file={shown} onClose={() => show(undefined)} />}
    </>
  );
}
