import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { type Visitor, type Visits, command, folderWith, gas } from "./visitor";

async function setImports(user: Visitor, value: string): Promise<void> {
  await user.page.bringToFront();
  await user.click("Files", "supply.csv");
  await user.fill("value, line 2", value);
}

/** As a full disk does, until the mark is taken off. */
function refuseWrites(): void {
  const put = Reflect.get(IDBObjectStore.prototype, "put");
  window.name = "full";
  IDBObjectStore.prototype.put = function (...given) {
    if (window.name === "full") throw new DOMException("", "QuotaExceededError");
    return put.apply(this, given);
  };
}

export const keeping: Visits = {
  async "the command verifies the zip and writes the same bytes, and the page opens it again"(user) {
    await user.example("tierland");
    await setImports(user, "5300");
    const zip = await user.download("Save zip", "Tierland.zip");
    const files = unzipSync(zip);
    const folder = folderWith(files);
    assert.match(readFileSync(join(folder, "inventory/supply.csv"), "utf8"), /,5300,/);
    assert.match(command(folder, "verify", "output"), /^Verified/);
    command(folder, "run", "inventory", "--out", "again");
    const written = Object.entries(files).filter(([name]) => name.startsWith("output/"));
    assert.ok(written.length >= 9);
    for (const [name, bytes] of written)
      assert.ok(readFileSync(join(folder, name.replace("output", "again"))).equals(bytes), name);

    await user.bringFiles({ "Handed in.zip": zip });
    await user.sees("Handed in", ".name");
    const again = unzipSync(await user.download("Save zip", "Handed-in.zip"));
    assert.deepEqual(again, files);
  },

  async "work survives a reload, and all that is replaced or removed can come back"(user) {
    await user.bringFiles({ "supply.csv": gas });
    await setImports(user, "2000");
    await user.sees("Kept in this browser");
    await user.page.reload();
    await user.click("Overview");
    await user.sees("112.2 kt", ".card");
    await user.click("Files");
    await user.bringFiles({ "supply.csv": gas.replace("1000", "3000") });
    await user.sees("Replaced supply.csv");
    await user.click("Undo", "Overview");
    await user.sees("112.2 kt", ".card");
    await user.click("History", "Go back to version 3", "Overview");
    await user.sees("168.3 kt", ".card");
    await user.click("Files", "supply.csv", "Remove", "History", "Go back to version 1", "Overview");
    await user.sees("56.1 kt", ".card:not(.stale)");
    await user.click("refcarbon", "Remove supply", "The bin", "Bring back supply", "supply");
    await user.sees("56.1 kt", ".card");
  },

  async "a recalculation is split into its parts, against an earlier version or another inventory"(user) {
    const burnt = (value: number) => `${gas}KEN,2019,natural_gas,residential,${value},TJ\n`;
    await user.bringFiles({ "last.csv": `${burnt(500)}AUT,2019,lignite,imports,70,TJ\n` });
    await user.sees("Kept in this browser");
    await user.click("refcarbon");
    await user.bringFiles({ "supply.csv": burnt(900) });
    await setImports(user, "2000");
    await user.click("Recalculation");
    await user.choose("Compare with", "1. Opened");
    await user.sees("Fossil total 56.1 112.2 +56.1 +56.1", "tr.total");
    await user.sees("Categories: no change");
    await user.click("+56.1");
    await user.sees("112.2 kt CO2", "dialog section:last-child");
    await user.click("Close", "56.1", "supply.csv:2");
    await user.sees("2 KEN 2019 natural_gas imports 1000 TJ", "tr.marked"); // the old row, not today's
    await user.click("Close", "Close");
    await user.choose("Compare with", "last");
    await user.sees("1 Energy 28.1 50.6 +22.5 +22.5", "tr.total"); // 56.2665 t CO2e for each TJ
    await user.click("Write the recalculation table");
    assert.ok("xl/workbook.xml" in unzipSync(await user.download("Download recalculation.xlsx", "recalculation.xlsx")));
  },

  async "two tabs follow each other, and where they clash both texts are kept"(user) {
    await user.bringFiles({ "supply.csv": gas });
    await user.sees("Kept in this browser");
    const other = await user.secondTab(refuseWrites);
    await setImports(user, "2000");
    await other.page.bringToFront();
    await other.sees("112.2 kt", ".card");

    await setImports(other, "3000");
    await other.sees("could not keep your work: its storage is full");
    await setImports(user, "4000");
    await user.sees("Kept in this browser");
    await other.page.bringToFront();
    await other.sees("Another tab changed supply.csv");
    await other.page.evaluate(() => (window.name = ""));
    await other.page.evaluate(() => dispatchEvent(new Event("focus")));
    await other.sees("Kept in this browser");

    await user.page.bringToFront();
    await user.click("Overview");
    await user.sees("168.3 kt", ".card");
    await user.click("History");
    const versions = (await user.page.$$(".list li")).length;
    await user.click(`Go back to version ${versions - 1}`, "Overview");
    await user.sees("224.4 kt", ".card");
    assert.deepEqual(other.faults, []);
  },

  async "without any storage it works, and says so"(user) {
    const other = await user.secondTab(() =>
      Object.defineProperty(window, "indexedDB", {
        get: () => {
          throw new DOMException("it is switched off");
        },
      }),
    );
    await other.sees("cannot keep your work (it is switched off)");
    await other.bringFiles({ "supply.csv": gas });
    await other.sees("Not kept");
    assert.ok("output/results.csv" in unzipSync(await other.download("Save zip", "supply.zip")));
    assert.deepEqual(other.faults, []);
  },
};
