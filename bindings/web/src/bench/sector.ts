// The top of the category tree in every year, which several views need.
import { type Remark, remarksOf } from "../program/messages";
import { type Emissions, inYear, sectorOf } from "../program/results";
import type { Answer } from "../program/use_run";
import { router } from "../route";
import { useBench, useCommand } from "./bench";

export const gwpOptions = () => (router.route.gwp ? [`--gwp=${router.route.gwp}`] : []);

export const useSector = (): Answer<Emissions> => useCommand("emissions", ["--depth=3", ...gwpOptions()]);

/** Undefined until it is known. */
export function useHasCategories(): boolean | undefined {
  const { year } = useBench();
  const { results } = useSector();
  return results && typeof sectorOf(inYear(results, year))?.emissions_kt === "number";
}

/** Those of both approaches and of the checks. To have only supply is no fault. */
export function useNotices(): Remark[] {
  const { reference } = useBench();
  const sector = useSector();
  const others = [sector, useCommand("check")].flatMap(({ isDone, messages }) => (isDone ? messages : []));
  const all = remarksOf([...reference.messages, ...others], "notice");
  const distinct = new Map(all.map((notice) => [JSON.stringify([notice.place, notice.text]), notice]));
  return [...distinct.values()].filter(({ id }) => id !== "supply_only");
}

export const useOpenNotices = () => useNotices().filter(({ accepted }) => !accepted);
