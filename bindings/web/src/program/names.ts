// The fuels and flows that the editor completes.
import { once } from "../shipped";
import { perform } from "./pool";

export interface Name {
  kind: string;
  id: string;
}

/** They do not come from the inventory, which seldom runs in the middle of a word. */
export const shippedNames = once(async () => {
  const words = ["script", "/refcarbon/page/names.lua", "/refcarbon/scripts/template"];
  return (await perform({ kind: "command", words, files: new Map() })).results as Name[];
});
