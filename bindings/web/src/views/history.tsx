import { change, useBench } from "../bench/bench";
import { Some } from "../bench/remarks";
import { saveZip } from "../bench/save";
import type { Version } from "../keep/database";
import { changedPaths } from "../keep/versions";
import { attempt } from "../parts/toast";
import { moment } from "../text/words";

export function History() {
  const { inventory } = useBench();
  const { versions } = inventory;
  const restore = async (version: Version) => {
    const files = await inventory.filesAt(version);
    const changes = changedPaths(inventory.versions.at(-1), version).map(
      (path) => [path, files.get(path)?.bytes ?? null] as const,
    );
    change(inventory, `Went back to version ${versions.indexOf(version) + 1}`, changes);
  };
  const save = async (version: Version, number: number) =>
    saveZip(`${inventory.name} version ${number}`, await inventory.filesAt(version));
  const draw = ([i, version]: [number, Version]) => (
    <>
      <span class="tag">{i + 1}</span>
      <div class="grow">
        {version.label}{" "}
        <small>
          {moment(version.time)}
          {i > 0 && ` · ${changedPaths(versions[i - 1], version).join(", ")}`}
        </small>
      </div>
      {i === versions.length - 1 ? (
        <span class="tag good">now</span>
      ) : (
        <button aria-label={`Go back to version ${i + 1}`} onClick={() => attempt(() => restore(version))}>
          Go back to this
        </button>
      )}
      <button
        class="quiet"
        aria-label={`Download version ${i + 1}`}
        onClick={() => attempt(() => save(version, i + 1))}
      >
        Download
      </button>
    </>
  );
  return (
    <>
      <section class="panel">
        <header>
          <h2>Where your work is kept</h2>
        </header>
        <p>
          Each change is kept at once in this browser’s storage on this computer, and nowhere else. Clearing the
          browser’s data erases it; so does closing a private window. If this page’s file is moved, the browser may not
          find it. <b>Your lasting copy is the zip.</b>
        </p>
        {location.protocol === "file:" && (
          <p class="muted">
            Some browsers let any other HTML file that you open from a disk read this storage. If your data are
            confidential, erase the inventory when you have saved it.
          </p>
        )}
      </section>
      <section class="panel">
        <header>
          <h2>Versions</h2>
        </header>
        <p class="muted">Going back makes a new version, so nothing is lost.</p>
        <Some items={[...versions.entries()].reverse()} first={25} look="list" draw={draw} />
      </section>
    </>
  );
}
