import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { strToU8, zipSync } from "fflate";
import { type Visits, folderWith, gas, inventoryOf } from "./visitor";

export const starting: Visits = {
  async "every example runs, and the licences are there"(user) {
    await user.click("Licences");
    for (const name of [
      "==== lua5.4",
      "==== libzip",
      "==== preact",
      "==== @codemirror/view",
      "==== fflate",
      "SIL OPEN FONT",
    ])
      await user.sees(name, "dialog");
    await user.click("Close");
    for (const id of await user.page.$$eval("[data-example]", (all) =>
      all.map((each) => each.getAttribute("data-example") ?? ""),
    )) {
      await user.example(id);
      await user.sees("Up to date");
      await user.click("refcarbon");
      await user.sees("Your inventories");
    }
  },

  async "the page asks for what a table leaves open, and writes it into inventory.lua"(user) {
    await user.bringFiles({ "gas.csv": "fuel;flow;value\nnatural_gas;imports;1,000\nSumpfgas;production;1.000\n" });
    const answers = {
      "Which country": "Kenya",
      "Which year": "2019",
      "In which unit": "TJ",
      "Which decimal": "point",
      "Which fuel": "natural_gas",
    };
    for (let left = Object.keys(answers).length; left > 0; ) {
      await user.settle();
      const asked = await user.text(".question > span");
      const found = Object.entries(answers).filter(([question]) => asked.includes(question));
      assert.ok(found.length > 0, await user.text());
      for (const [question, answer] of found)
        await (/decimal|fuel/.test(question) ? user.choose(question, answer) : user.fill(question, answer));
      left -= found.length;
      await user.click("Continue");
    }
    await user.sees("56.2 kt", ".card"); // 1,001 TJ
    await user.click("Files");
    for (const option of ['country = "Kenya"', "year = 2019", 'unit = "TJ"', 'decimal = "point"'])
      await user.sees(option, ".cm-content");
  },

  async "a balance in a layout of its own gets a drafted mapping, and its doubtful label is asked"(user) {
    const rows = [
      "Bilan 2022 (TJ),,,",
      ",Gaz naturel,Charbon,Total",
      "Production,1000,,1000",
      "Importations,,300,300",
      "Exportations,-100,-20,-120",
      "Disponible,900,280,1180",
      "Industrie,900,280,1180",
    ];
    await user.bringFiles({ "bilan.csv": rows.join("\n") });
    await user.fill("Which country", "Tunisia");
    await user.click("Continue", "Use the draft");
    await user.choose("Which fuel is “Charbon”", "lignite");
    await user.click("Continue");
    await user.sees("78.8 kt", ".card"); // (900 × 15.3 + 280 × 27.6) × 44/12
  },

  async "a decimal comma and an ambiguous unit are chosen from lists"(user) {
    await user.bringFiles({ "supply.csv": "country;year;fuel;flow;value;unit\nKEN;2019;lignite;imports;1,250;MT\n" });
    await user.choose("Which decimal", "comma");
    await user.click("Continue");
    await user.choose("Which unit is meant by “MT”", "Mt");
    await user.click("Continue");
    await user.sees("1,505 kt", ".card"); // 1,250 kt × 11.9 TJ/kt × 27.6 t C/TJ × 44/12
  },

  async "an answer that was wrong is changed"(user) {
    await user.bringFiles({ "supply.csv": "country,year,fuel,flow,value\nKEN,2019,natural_gas,imports,1000\n" });
    await user.fill("In which unit", "terra");
    await user.click("Continue", "change it under Settings");
    await user.fill("Unit of supply.csv", "TJ");
    await user.click("Overview");
    await user.sees("56.1 kt", ".card");
  },

  async "the manual opens at its contents, and at an adjustment's own section"(user) {
    await user.click("Manual", "Tables and units");
    await user.sees("Tables", "h1:focus");
    await user.page.evaluate(() => history.back());
    await user.sees("The manual", "h2:focus");
    await user.click("Close");
    const shipped = readdirSync("scripts/adjustments").flatMap((name) => /^\w+(?=\.lua$)/.exec(name) ?? []);
    const adjust = `adjust = { ${shipped.map((name) => `--[[off "${name}", ]]`).join("\n")} }`;
    await user.bringFiles({ "inventory.lua": inventoryOf(adjust), "supply.csv": gas });
    await user.click("Adjustments");
    for (const name of shipped) {
      await user.click(name, "Its method and options");
      await user.sees(name, ".manual code");
      await user.click("Close");
    }
    await user.click("fugitive", "Its method and options");
    await user.sees("underground_share", ".manual td");
    await user.click("activity data");
    await user.sees("Activities", "h2:focus");
  },

  async "a folder is dropped, and then a file on it"(user) {
    const session = await user.page.createCDPSession();
    const drop = async (path: string) => {
      const data = { items: [], files: [path], dragOperationsMask: 1 };
      for (const type of ["dragEnter", "dragOver", "drop"] as const)
        await session.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
    };
    await drop(resolve("scripts/inventories/usa-2007"));
    await user.sees("5,917,", ".card"); // the annex prints 5,917.1 Tg
    await drop(resolve("scripts/inventories/usa-1996/bunkers.csv"));
    await user.sees("Replaced bunkers.csv", ".toast");
  },

  async "a folder of tables is picked, and a zip of them"(user) {
    const tables = { "gas.csv": gas, "coal/mines.csv": gas.replace("natural_gas", "lignite") };
    await (await user.page.$("input[webkitdirectory]"))?.uploadFile(folderWith(tables));
    await user.sees("157.3 kt", ".card"); // 1,000 TJ × (15.3 + 27.6) × 44/12
    await user.click("refcarbon");
    await user.bringFiles({ "tables.zip": zipSync({ "gas.csv": strToU8(gas), "notes.docx": strToU8("x") }) });
    await user.sees("56.1 kt", ".card");
  },

  async "what is no table is refused with the reason"(user) {
    await user.bringFiles({ "broken.zip": "PK and no more" });
    await user.sees("broken.zip cannot be unpacked", ".toast");
    await user.bringFiles({ "photo.png": "x" });
    await user.sees("no table among these files", ".toast");
  },

  async "one of several countries is chosen"(user) {
    await user.bringFiles({ "supply.csv": `${gas}NOR,2018,natural_gas,imports,2000,TJ\n` });
    await user.sees("56.1 kt", ".card");
    await user.choose("Country", "NOR");
    await user.sees("Norway, 2018", "h1");
    await user.sees("112.2 kt", ".card");
    await user.click("Hand in");
    await user.sees("KEN/report.html");
    await user.click("Cover only Norway");
    await user.settle();
    assert.match(await user.text(".list"), /^report\.html(?!.*KEN)/);
  },
};
