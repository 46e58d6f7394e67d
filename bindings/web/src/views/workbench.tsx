// An open inventory: its bar, its menu, and the view that the address names.
import type { FunctionComponent } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { BenchContext, type Opened, useCommand, useFigures } from "../bench/bench";
import { Derivation } from "../bench/derivation";
import { addFiles } from "../bench/intake";
import { Problems } from "../bench/problems";
import { useOpenNotices } from "../bench/sector";
import { Source } from "../bench/source";
import type { Inventory } from "../keep/inventory";
import { ManualLink } from "../parts/manual";
import { Drop } from "../parts/pick";
import type { Checked } from "../program/results";
import type { Variant } from "../program/runner";
import { router } from "../route";
import { Adjustments } from "./adjustments";
import { Bar, Keeping } from "./bar";
import { Categories } from "./categories";
import { Files } from "./files";
import { Findings, openFindings } from "./findings";
import { Fuels } from "./fuels";
import { Gap } from "./gap";
import { HandIn } from "./hand_in";
import { History } from "./history";
import { KeyCategories } from "./key_categories";
import { Overview } from "./overview";
import { Recalculation } from "./recalculation";
import { Settings } from "./settings";
import { Tests } from "./tests";
import { Uncertainties } from "./uncertainty";

interface View {
  id: string;
  title: string;
  part: "See" | "Write" | "Keep";
  Body: FunctionComponent;
}

const overview: View = { id: "overview", title: "Overview", part: "See", Body: Overview };
const views: View[] = [
  overview,
  { id: "categories", title: "Categories", part: "See", Body: Categories },
  { id: "fuels", title: "Reference Approach", part: "See", Body: Fuels },
  { id: "gap", title: "Gap", part: "See", Body: Gap },
  { id: "key-categories", title: "Key categories", part: "See", Body: KeyCategories },
  { id: "uncertainty", title: "Uncertainty", part: "See", Body: Uncertainties },
  { id: "findings", title: "Findings", part: "See", Body: Findings },
  { id: "settings", title: "Settings", part: "Write", Body: Settings },
  { id: "files", title: "Files", part: "Write", Body: Files },
  { id: "adjustments", title: "Adjustments", part: "Write", Body: Adjustments },
  { id: "tests", title: "Tests", part: "Write", Body: Tests },
  { id: "hand-in", title: "Hand in", part: "Keep", Body: HandIn },
  { id: "recalculation", title: "Recalculation", part: "Keep", Body: Recalculation },
  { id: "history", title: "History", part: "Keep", Body: History },
];

function Menu({ shown }: { shown: View }) {
  const checked = useCommand<Checked>("check");
  const notices = useOpenNotices();
  const count = checked.isCurrent ? openFindings(checked.results).length + notices.length : 0;
  const element = useRef<HTMLElement>(null);
  useLayoutEffect(
    () => element.current?.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest", inline: "center" }),
    [shown],
  );
  return (
    <nav ref={element} aria-label="Views">
      {["See", "Write", "Keep"].map((part) => (
        <div role="group" aria-label={part}>
          <p aria-hidden="true">{part}</p>
          {views
            .filter((view) => view.part === part)
            .map((view) => (
              <a href={router.linkTo({ view: view.id })} aria-current={view === shown ? "page" : undefined}>
                {view.title} {view.id === "findings" && count > 0 && <span class="tag warn">{count}</span>}
              </a>
            ))}
        </div>
      ))}
      <ManualLink>Manual</ManualLink>
    </nav>
  );
}

export function Workbench({ inventory }: { inventory: Inventory }) {
  const figures = useFigures(inventory);
  const [figure, explain] = useState<Opened>();
  const [source, setSource] = useState<{ place: string; variant?: Variant }>();
  const showPlace = (place: string, variant?: Variant) => setSource({ place, variant });
  const view = views.find(({ id }) => id === router.route.view) ?? overview;
  const heading = useRef<HTMLHeadingElement>(null);
  const closeAll = () => {
    setSource(undefined);
    explain(undefined);
  };
  useLayoutEffect(() => {
    closeAll();
    if (document.activeElement?.closest("main")) return; // the view has put it on a line
    scrollTo(0, 0);
    heading.current?.focus({ preventScroll: true });
  }, [view]);
  useEffect(() => {
    document.title = `${view.title} · ${inventory.name} · refcarbon`;
  }, [view, inventory.name]);
  const { years, year, country, reference, partialYears } = figures;
  const isSee = view.part === "See";
  return (
    <BenchContext.Provider value={{ ...figures, explain, showPlace }}>
      <div class="workbench">
        <button class="skip" onClick={() => heading.current?.focus()}>
          Skip the menu
        </button>
        <Bar />
        <Menu shown={view} />
        <main key={view.id} class="stack">
          <h1 ref={heading} tabIndex={-1}>
            {view.title}{" "}
            {isSee && years.length > 0 && (
              <span>
                {country?.name}, {year}
              </span>
            )}
          </h1>
          <Keeping />
          {isSee && <Problems />}
          {isSee && partialYears.includes(year) && (
            <p class="note warn">The source is not complete for {year}. Findings says what it lacks.</p>
          )}
          {(!isSee || years.length > 0 || !reference.isDone || view.id === "findings") && <view.Body />}
        </main>
      </div>
      <Drop label="Drop to add to this inventory" take={(intake) => addFiles(inventory, intake)} />
      {figure && <Derivation figure={figure} onClose={() => explain(undefined)} />}
      {source && <Source {...source} onClose={() => setSource(undefined)} onLeave={closeAll} />}
    </BenchContext.Provider>
  );
}
