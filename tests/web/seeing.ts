import { type Visits, gas } from "./visitor";

/** The sectoral approach has 900 TJ, or 50.49 kt CO2; the 100 TJ that are lost are 5.61 kt. */
export const balance = `${gas}KEN,2019,natural_gas,residential,900,TJ\nKEN,2019,natural_gas,losses,100,TJ\n`;

export const seeing: Visits = {
  async "a figure opens to its derivation, and that to its row and its factor's"(user) {
    await user.bringFiles({ "supply.csv": gas });
    await user.click("Reference Approach", "56.1");
    await user.sees("15.3 t C/TJ", "dialog");
    await user.click("supply.csv:2");
    await user.sees("2 KEN 2019 natural_gas imports 1000 TJ", "tr.marked");
    await user.click("Close", "factors/ipcc2006/factors.csv");
    await user.sees("natural_gas carbon_content 15.3", "tr.marked");
  },

  async "a chart's figure opens for its own year"(user) {
    await user.bringFiles({ "supply.csv": `${gas}KEN,2020,natural_gas,imports,3000,TJ\n` });
    await user.sees("Kenya, 2020", "h1");
    await user.click("The chart’s figures", "56.1");
    await user.sees("Gaseous fuels, 2019 × 56.1 kt", "dialog");
  },

  async "the gap has its cause, and a finding is accepted with a reason"(user) {
    await user.bringFiles({ "supply.csv": balance });
    await user.click("Gap");
    await user.sees("Fossil total 56.1 50.5 +11.1%", "tr.total");
    await user.click("+5.6");
    await user.sees("supply.csv:4", "dialog");
    await user.click("Close", "Findings", "Accept “Gap, fossil");
    await user.fill("Why", 'old "iron" pipes');
    await user.click("Accept");
    await user.sees('Accepted: old "iron" pipes');
  },

  async "a gap, an activity, a share and an interval open to the figures behind them"(user) {
    await user.bringFiles({ "supply.csv": balance });
    await user.click("+11.1%");
    await user.sees("Fossil total: reference CO₂ 56.1 kt", "dialog");
    await user.sees("Fossil total: sectoral CO₂ 50.49 kt", "dialog");
    await user.click("Close", "Gap", "900.0");
    await user.sees("supply.csv:3", "dialog");
    await user.click("Close", "Categories", "900 TJ");
    await user.sees("1 Energy: activity, 2019 × 900 TJ", "dialog");
    await user.click("Close", "Key categories", "99.7%"); // 50.49 of 50.64
    await user.sees("gaseous fuels: CO₂, 2019 50.49 kt", "dialog");
    await user.click("Close", "Uncertainty");
    await user.choose("Figures", "Reference Approach");
    await user.sees("Fossil total", "tr.total");
    await user.click("±");
    await user.sees("1,000 TJ ±5.0%", "dialog");
  },

  async "where fuel is burnt by group, as in a submission, the gap's advice says so"(user) {
    await user.bringFiles({
      "supply.csv": `${gas}KEN,2019,gaseous_fuels,residential,900,TJ\n`,
      "fuels.csv": "fuel,name,group,kind\ngaseous_fuels,Gaseous fuels,gaseous,secondary\n",
      "factors.csv": "fuel,factor,value,unit\ngaseous_fuels,carbon_content,15.3,t C/TJ\n",
    });
    await user.click("Gap");
    await user.sees("so ask for its energy balance. +5.6");
  },

  async "the categories open to their fuels and gases, with the key ones and their uncertainty"(user) {
    await user.bringFiles({ "supply.csv": balance });
    await user.sees("50.6 kt", ".card"); // with 900 TJ × (5 kg CH4 × 28 + 0.1 kg N2O × 265)
    await user.click("Categories", "1.A.4 Other sectors", "1.A.4.b");
    await user.sees("Natural Gas 50.6 50.5 0.005 0.000 900 TJ", "tr.source");
    await user.page.locator("tr.source td:nth-child(4) button").click();
    await user.sees("0.0045 kt", "dialog .step");
    await user.click("Close");
    await user.choose("Warming potentials", "SAR");
    await user.click("50.6");
    await user.sees("50.6124 kt", "dialog .step"); // by 21 and 310
    await user.click("Close", "Key categories");
    await user.sees("1.A.4 Other sectors: gaseous fuels CO₂ level T1 50.5 99.8%", "tbody");
    await user.click("Uncertainty");
    await user.sees("1 Energy 50.6", "tr.total");
  },

  async "an error leads to its line, and the last results say that they are out of date"(user) {
    await user.bringFiles({ "supply.csv": gas });
    await user.sees("56.1 kt", ".card");
    await user.click("Files", "supply.csv");
    await user.fill("flow, line 2", "imprts");
    await user.click("Overview");
    await user.sees('did you mean "imports"', ".errors");
    await user.sees("56.1 kt Out of date", ".card");
    await user.click("supply.csv:2");
    await user.sees("2", "tr.faulty:focus-within th");
    await user.fill("flow, line 2", "production");
    await user.sees("Up to date");
  },
};
