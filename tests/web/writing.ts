import assert from "node:assert/strict";
import { type Visits, gas, inventoryOf } from "./visitor";

const deducting = (amount: string) =>
  `return function(balance)\n  balance:deduct { fuel = "natural_gas", amount = ${amount}, reason = "r" }\nend\n`;

export const writing: Visits = {
  async "a recipe comes switched off, shows what it would change, and counts once it is on"(user) {
    await user.bringFiles({ "supply.csv": gas });
    await user.click("Adjustments", "Add an adjustment", "Gas losses");
    await user.sees("would change in 2019");
    await user.sees("Fossil total 56.1 55.0 −1.1"); // 2%
    await user.sees("Categories: no change");
    await user.fill("Its entry", '{ "./gas_losses.lua", share = 0.5 }');
    await user.click("Use gas_losses", "Overview");
    await user.sees("28.1 kt", ".card");
  },

  async "fugitive emissions are estimated from the balance, by the factors that are chosen"(user) {
    const mined = "KEN,2019,coking_coal,production,1000,kt\nKEN,2019,coking_coal,residential,1000,kt\n";
    await user.bringFiles({ "supply.csv": `country,year,fuel,flow,value,unit\n${mined}` });
    await user.click("Estimate them");
    // Equations 4.1.3 and 4.1.4: 1 Mt × (18 + 2.5) m3/t × 0.67 kg/m3 is 13.735 kt CH4, times 28.
    await user.sees("1.B.1 Solid fuels – 384.6 +384.6", "tbody");
    await user.click("Settings");
    await user.choose("Default factors", "2006, with the 2019");
    await user.click("Adjustments");
    await user.sees("1.B.1 Solid fuels – 395.4 +395.4", "tbody"); // and 5.9 m3/t × 1.84 kg/m3 of CO2
  },

  async "settings and a table of other sectors reach the key categories"(user) {
    const burnt = [2018, 2019, 2020].map((year) => `KEN,${year},natural_gas,residential,1000,TJ\n`).join("");
    await user.bringFiles({ "supply.csv": gas + burnt });
    await user.click("Settings");
    await user.fill("Base year", "2019");
    await user.click("Files");
    const sectors = "year,category,title,gas,co2e_kt\n2019,3.A,Cattle,CH4,500\n2020,3.A,Cattle,CH4,700\n";
    await user.bringFiles({ "sectors.csv": sectors });
    await user.click("Use it", "Key categories");
    await user.sees("trend since 2019");
    await user.sees("3.A Cattle CH₄ level, trend 500.0 700.0", "tbody");
  },

  async "the order of adjustments is changed"(user) {
    await user.bringFiles({
      "inventory.lua": inventoryOf('adjust = { "./fixed.lua", "./half.lua" }'),
      "supply.csv": gas,
      "fixed.lua": deducting('"200 TJ"'),
      "half.lua": deducting('balance:apparent_consumption("natural_gas") / 2'),
    });
    await user.click("Adjustments");
    await user.sees("fixed −11.2 half −22.4 Fossil total 22.4");
    await user.click("Run later");
    await user.sees("half −28.1 fixed −11.2 Fossil total 16.8");
  },

  async "the editor colours Lua, and completes methods and fuels"(user) {
    await user.bringFiles({ "supply.csv": gas });
    await user.click("Adjustments", "Add an adjustment", "An empty script");
    await user.sees("return function", ".tok-keyword");
    await user.fill("my_adjustment.lua", "balance:ded");
    await user.sees("deduct", ".cm-tooltip-autocomplete");
    await user.fill("my_adjustment.lua", 'balance:energy("lign');
    await user.sees("lignite", ".cm-tooltip-autocomplete");
  },

  async "cells are pasted from a spreadsheet, and a table that is added counts only once it is listed"(user) {
    await user.click("Type in a table");
    await (
      await user.control("country, line 2")
    ).evaluate((cell) => {
      const clipboardData = {
        getData: () => "KEN\t2019\tnatural_gas\timports\t3000\tTJ\r\nKEN\t2019\tnatural_gas\texports\t1000\tTJ\r\n",
      };
      cell.dispatchEvent(Object.assign(new Event("paste"), { clipboardData }));
    });
    await user.bringFiles({ "more.csv": gas.replace("imports", "production") });
    await user.sees("its figures do not count");
    await user.click("Overview");
    await user.sees("112.2 kt", ".card");
    await user.click("Files", "more.csv", "Use it", "Overview");
    await user.sees("168.3 kt", ".card");
  },

  async "the inventory's tests pass, and fail"(user) {
    await user.bringFiles({ "supply.csv": gas });
    await user.click("Tests", "Add a file of tests");
    await user.sees("1 passed, 0 failed");
    await user.fill(
      "cases.test.lua",
      `return { { name = "wrong", data = [[\nfuel,flow,value,unit\nnatural_gas,imports,1000,TJ\n]], expect = { fossil = 50 } } }\n`,
    );
    await user.sees("0 passed, 1 failed");
    assert.match(await user.text(".said"), /56\.1/);
  },
};
