// The first screen: the user's files, the inventories that are kept, and the examples.
import { useEffect, useState } from "preact/hooks";
import { openFiles } from "../bench/intake";
import { examples } from "../catalogue";
import { scriptName } from "../keep/files";
import { type Summary, library } from "../keep/library";
import { Dialog } from "../parts/dialog";
import { Logo } from "../parts/logo";
import { ManualLink } from "../parts/manual";
import { Drop, Pick } from "../parts/pick";
import { announce, attempt } from "../parts/toast";
import { router } from "../route";
import { shippedText } from "../shipped";
import { newScript } from "../text/inventory_script";
import { moment } from "../text/words";
import { useWatched } from "../watched";

/** The build sets it. */
declare const VERSION: string;

function startEmpty(): void {
  const texts = { [scriptName]: newScript(["supply.csv"]), "supply.csv": "country,year,fuel,flow,value,unit\n,,,,,\n" };
  const files = new Map(Object.entries(texts).map(([path, text]) => [path, new TextEncoder().encode(text)]));
  router.go({ id: library.create("My inventory", "Started", files).id, view: "files", place: "supply.csv" });
}

async function setRemoved({ id, name }: Summary, isRemoved: boolean): Promise<void> {
  const inventory = await library.open(id);
  inventory.describe({ isRemoved });
  announce(
    isRemoved ? { text: `Moved ${name} to the bin`, undo: () => inventory.describe({ isRemoved: false }) } : undefined,
  );
}

function Bin({ removed }: { removed: Summary[] }) {
  const [doomed, setDoomed] = useState<Summary>();
  const erase = ({ id }: Summary) => {
    setDoomed(undefined);
    attempt(() => library.erase(id));
  };
  return (
    <details>
      <summary>The bin ({removed.length})</summary>
      <ul class="list">
        {removed.map((each) => (
          <li key={each.id}>
            <span class="grow">{each.name}</span>
            <button aria-label={`Bring back ${each.name}`} onClick={() => attempt(() => setRemoved(each, false))}>
              Bring back
            </button>
            <button aria-label={`Erase ${each.name}`} onClick={() => setDoomed(each)}>
              Erase…
            </button>
          </li>
        ))}
      </ul>
      {doomed && (
        <Dialog title={`Erase ${doomed.name}?`} onClose={() => setDoomed(undefined)}>
          <div class="stack">
            <p>
              This erases it and all its versions from this browser, as you should on a shared computer. Only a zip that
              you have saved can bring it back.
            </p>
            <div>
              <button class="danger" onClick={() => erase(doomed)}>
                Erase for good
              </button>
            </div>
          </div>
        </Dialog>
      )}
    </details>
  );
}

function Kept() {
  const { summaries, problem } = useWatched(library);
  const removed = summaries.filter(({ isRemoved }) => isRemoved);
  if (summaries.length === 0 && !problem) return null;
  return (
    <section class="stack">
      <h2>Your inventories</h2>
      {problem ? (
        <p class="note bad" role="alert">
          This browser cannot keep your work ({problem}). Save a zip before you close the page.
        </p>
      ) : (
        <p class="muted">
          They are kept in this browser, on this computer. Clearing its data erases them, so save a zip too.
        </p>
      )}
      <ul class="list">
        {summaries
          .filter(({ isRemoved }) => !isRemoved)
          .map((each) => (
            <li key={each.id}>
              <a class="grow" href={router.linkTo({ id: each.id })}>
                {each.name}
              </a>
              <span class="muted">{moment(each.versions.at(-1)?.time ?? 0)}</span>
              <button
                class="quiet"
                aria-label={`Remove ${each.name}`}
                onClick={() => attempt(() => setRemoved(each, true))}
              >
                Remove
              </button>
            </li>
          ))}
      </ul>
      {removed.length > 0 && <Bin removed={removed} />}
    </section>
  );
}

export function Start({ isMissing }: { isMissing: boolean }) {
  const [showsLicences, setShowsLicences] = useState(false);
  useEffect(() => {
    document.title = "refcarbon";
  }, []);
  return (
    <main class="start">
      <Drop label="Drop to open" take={openFiles} />
      <header class="stack">
        <p class="brand">
          <Logo /> refcarbon
        </p>
        <h1>From an energy balance to a greenhouse gas inventory</h1>
        <p class="lead">
          The IPCC’s methods for the energy sector, with every figure traced to its row. It all runs in this page: your
          files never leave this computer.
        </p>
      </header>
      {isMissing && (
        <p class="note warn" role="alert">
          This browser does not have that inventory. Open its zip.
        </p>
      )}
      <section class="welcome">
        <h2>Drop your files here</h2>
        <p class="muted">
          An energy balance in Excel or CSV, whether national or from Eurostat, the IEA or the UN; your own tables; a
          workbook that was sent to the UNFCCC; or an inventory’s folder or zip.
        </p>
        <div class="row">
          <Pick label="Choose files" look="primary" take={openFiles} />
          <Pick label="Choose a folder" isFolder take={openFiles} />
          <button onClick={startEmpty}>Type in a table</button>
        </div>
      </section>
      <Kept />
      <section class="stack">
        <h2>Or try an example</h2>
        <div class="tiles">
          {examples().map(({ id, title, about, files }) => (
            <button
              class="tile"
              data-example={id}
              onClick={() => router.go({ id: library.create(title, "Opened the example", files).id })}
            >
              <b>{title}</b> <span>{about}</span>
            </button>
          ))}
        </div>
      </section>
      <footer class="muted">
        refcarbon {VERSION} · <ManualLink>Manual</ManualLink> ·{" "}
        <button class="link" onClick={() => setShowsLicences(true)}>
          Licences
        </button>
      </footer>
      {showsLicences && (
        <Dialog title="Licences" kind="wide" onClose={() => setShowsLicences(false)}>
          <pre tabIndex={0}>{shippedText("licences.txt")}</pre>
        </Dialog>
      )}
    </main>
  );
}
