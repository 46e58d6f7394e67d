// The zip: the inventory, and beside it the folder that --out writes.
import { type Files, bytesBelow } from "../keep/files";
import { download } from "../parts/pick";
import { announce } from "../parts/toast";
import { perform } from "../program/pool";
import type { Bytes } from "../program/protocol";
import type { Request } from "../program/runner";
import type { Figures } from "./bench";

export const outputRequest: Request = {
  words: ["run", "inventory", "--format=csv", "--out=output"],
  collect: "output",
};

const fileNameOf = (name: string) =>
  name
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "")
    .slice(0, 80) || "refcarbon";

/** Gives the zip's name. */
export async function saveZip(name: string, files: Files, output: Bytes = new Map()): Promise<string> {
  const all = bytesBelow("inventory", files);
  for (const [path, bytes] of output) all.set(`output/${path}`, bytes);
  const zip = `${fileNameOf(name)}.zip`;
  download(zip, await perform({ kind: "zip", files: all }, { isUrgent: true }));
  return zip;
}

/** An inventory that does not run is saved all the same. */
export async function saveWithOutput({ inventory, runner }: Figures): Promise<void> {
  const { files } = inventory;
  const letGo = runner.hold(outputRequest);
  const finished = await runner.start(outputRequest).ended;
  letGo();
  if (!finished) throw new Error("nothing was saved, as the run was stopped or a file changed; save again");
  const zip = await saveZip(inventory.name, files, finished.written);
  if (finished.status === 0)
    return announce({ text: `Saved the inventory and its output as ${zip}, among your downloads` });
  const lack = finished.written.size === 0 ? "it has no output" : "its output is not complete";
  announce({ text: `Saved the inventory as ${zip}, but ${lack}: see the errors under Hand in`, isFailure: true });
}
