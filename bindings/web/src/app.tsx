// The start, or an open inventory; and what stands over both.
import { useEffect, useErrorBoundary, useState } from "preact/hooks";
import type { Inventory } from "./keep/inventory";
import { library } from "./keep/library";
import { Manual } from "./parts/manual";
import { Toast } from "./parts/toast";
import { router } from "./route";
import { Start } from "./views/start";
import { Workbench } from "./views/workbench";
import { useWatched } from "./watched";

export function App() {
  const { id } = useWatched(router).route;
  const [opened, setOpened] = useState<Inventory>();
  const [fault, recover] = useErrorBoundary() as [unknown, () => void];
  useWatched(library);
  useEffect(() => {
    if (id) void library.open(id).then(setOpened);
    if (fault) recover();
  }, [id]);
  if (fault) {
    return (
      <main class="start">
        <h1>The page cannot show this</h1>
        <p>{fault instanceof Error && fault.message} Your files are as you left them.</p>
        <a href="#">Back to the start</a>
      </main>
    );
  }
  if (id && opened?.id !== id) return null;
  const isThere = id && opened && opened.versions.length > 0;
  return (
    <>
      {isThere ? <Workbench key={id} inventory={opened} /> : <Start isMissing={Boolean(id)} />}
      <Manual />
      <Toast />
    </>
  );
}
