// What the page writes into a user's files.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { findInventories } from "../../bindings/web/src/keep/sorting";
import { completionsAfter, readClasses } from "../../bindings/web/src/text/annotations";
import { readRecipes } from "../../bindings/web/src/text/cookbook";
import { csvText, parseCsv, shownCell, withRecord } from "../../bindings/web/src/text/csv";
import { appendEntry, changeList, entriesOf, withOption } from "../../bindings/web/src/text/inventory_script";
import { literal } from "../../bindings/web/src/text/lua_table";
import { parsePlace } from "../../bindings/web/src/text/place";
import { editionsIn, settingIn, withEditions, withSetting } from "../../bindings/web/src/text/settings";
import { command, folderWith } from "./visitor";

function randomTexts(count: number, signs: string[]): string[] {
  let state = 20_061_996;
  const next = (below: number) => (state = (state * 48_271) % 2_147_483_647) % below;
  return Array.from({ length: count }, () => Array.from({ length: next(8) }, () => signs[next(signs.length)]).join(""));
}

const script = `local rc = require "refcarbon"
return rc.inventory { -- ours
  data = "supply.csv",
  adjust = {
    -- about a
    { "./a.lua", note = "]], -- }" }, -- beside a
    function(balance) local t = { 1, 2 } end,
  },
}
`;

test("entries change places with their comments, and one that is switched off comes back as it was", () => {
  assert.match(
    changeList(script, "adjust", (all) => all.reverse()),
    /end,\n {4}-- about a\n {4}\{ "\.\/a.lua".* -- beside a\n {2}\},/,
  );
  const switched = (source: string, isOff: boolean) =>
    changeList(source, "adjust", (all) => all.map((each) => ({ ...each, isOff })));
  assert.equal(switched(switched(script, true), false), script);
  const folder = folderWith({
    "inventory.lua": switched(script, true),
    "supply.csv": "country,year,fuel,flow,value,unit\nKEN,2019,natural_gas,imports,1000,TJ\n",
  });
  assert.match(command(folder, "run", "."), /56\.1/);
});

test("a setting is read as it was written, and leaves no trace when it is emptied", () => {
  for (const source of [script, script.replaceAll("\n", "\r\n")])
    for (const path of ["title", "years", "key_categories.base_year"])
      for (const text of ["1995", "007", "1990-2019", ...randomTexts(20, ['"', "\\", "--", "]]", "é", "a,"])].filter(
        Boolean,
      )) {
        const set = withSetting(source, path, text);
        assert.equal(settingIn(set, path), text);
        assert.equal(withSetting(set, path, ""), source);
      }
  const inline = "return rc.inventory { years = 1, title = t .. 'x', years = 2 --[[ why ]], ranges = 'lower' }";
  assert.equal(settingIn(inline, "title"), undefined);
  assert.equal(
    withSetting(inline, "years", ""),
    "return rc.inventory { title = t .. 'x', --[[ why ]] ranges = 'lower' }",
  );
});

test("other default factors stay below the user's own", () => {
  const source = withEditions('return rc.inventory { factors = { "ipcc1996", "ipcc.csv" } }', ["ipcc2006", "ipcc2019"]);
  assert.deepEqual(
    entriesOf(source, "factors").map(({ text }) => text),
    ['"ipcc2006"', '"ipcc2019"', '"ipcc.csv"'],
  );
  assert.deepEqual(editionsIn(source), ["ipcc2006", "ipcc2019"]);
});

test("a list that is one entry grows, and one that is computed is left alone", () => {
  assert.deepEqual(
    entriesOf(appendEntry(script, "data", '"b.csv"'), "data").map(({ text }) => text),
    ['"supply.csv"', '"b.csv"'],
  );
  assert.throws(
    () => appendEntry("return rc.inventory { data = files() }", "data", '"b.csv"'),
    /not written out plainly/,
  );
  assert.equal(withOption('{ "a.csv", unit = "t" }', "unit", '"kt"'), '{ "a.csv", unit = "kt" }');
});

test("Lua reads any answer as the text that it was", () => {
  const texts = randomTexts(300, ['"', "\\", "\n", "\r", "\0", "1", "]]", "--", "é", " "]);
  const folder = folderWith({
    "a.lua": texts.map((text) => `print(table.concat({ (${literal(text)}):byte(1, -1) }, ","))\n`).join(""),
  });
  assert.equal(command(folder, "script", "a.lua"), texts.map((text) => `${Buffer.from(text).join(",")}\n`).join(""));
});

test("a table keeps the bytes of the rows that are not changed, and each cell its text", () => {
  const texts = randomTexts(1000, ['"', ",", ";", "\t", "\r\n", "\n", "=", "a", "1", " "]);
  const old = parseCsv('\uFEFFa;b\r\n1,5; "x"\r\n');
  for (const text of texts) {
    assert.equal(csvText(parseCsv(text), parseCsv(text).rows), text);
    const written = csvText(old, [...old.rows, [text, "z"]]);
    assert.ok(written.startsWith('\uFEFFa;b\r\n1,5; "x"\r\n'));
    assert.deepEqual(parseCsv(written).rows[2]?.cells.map(shownCell), [text, "z"]);
  }
  assert.equal(withRecord("fuel,x\npeat,1\n", { fuel: "=cmd()", why: "-5" }, 2), "fuel,x,why\n'=cmd(),1,-5\n");
});

test("a place has its file, sheet, line and column", () => {
  assert.deepEqual(parsePlace("b.xlsx:Table1.A(b)!AB14"), {
    file: "b.xlsx",
    isShipped: false,
    sheet: "Table1.A(b)",
    line: 14,
    column: 28,
  });
  assert.deepEqual(parsePlace("refcarbon:factors/gwp.csv:3"), {
    file: "factors/gwp.csv",
    isShipped: true,
    line: 3,
    column: undefined,
  });
});

test("a name that leaves the folder, or clashes on Windows, is left out and told", () => {
  const names = ["x/inventory.lua", "x/../../refcarbon/a.lua", "x/a.csv", "x/A.csv", "x/c:d", "notes.txt"];
  const { found, leftOut } = findInventories(names.map((name) => [name, new Uint8Array()]));
  assert.deepEqual([...(found[0]?.files.keys() ?? [])], ["inventory.lua", "a.csv"]);
  assert.equal(leftOut.length, 4);
});

test("completion knows the methods and their fields", () => {
  const classes = readClasses(readFileSync("scripts/refcarbon.d.lua", "utf8"));
  const after = (before: string) => completionsAfter(classes, before).map(({ name }) => name);
  assert.ok(
    after("balance:").includes("deduct") && after("rc.").includes("quantity") && after("balance.").includes("year"),
  );
  assert.ok(after('balance:deduct { fuel = "peat", ').includes("reason = "));
});

test("each recipe runs with the files and the entry that the page gives it", () => {
  const cookbook = readFileSync("docs/cookbook.md", "utf8");
  const [recipes, supply = ""] = [readRecipes(cookbook), /```csv\n([^]*?)```/.exec(cookbook)?.[1]];
  assert.ok(recipes.length >= 8);
  for (const { files, entry } of recipes) {
    const inventory = `return require("refcarbon").inventory { data = "supply.csv", adjust = { ${entry} } }`;
    command(folderWith({ "supply.csv": supply, ...Object.fromEntries(files), "inventory.lua": inventory }), "run", ".");
  }
});
