// The keyboard, screen readers, and screens small and large.
import assert from "node:assert/strict";
import { type Visitor, type Visits, gas } from "./visitor";

/** It runs in the page. */
function faultsInView(): string[] {
  const faults: string[] = [];
  const root = document.documentElement;
  if (root.scrollWidth > root.clientWidth) faults.push("it scrolls sideways");
  for (const each of document.querySelectorAll<HTMLInputElement>(
    "a, button, input, select, textarea, table, svg[role], [role=textbox]",
  )) {
    const label =
      each.getAttribute("aria-label") ??
      (each.closest("label") ?? (each.matches("a, button") ? each : undefined))?.textContent;
    if (each.checkVisibility() && !/[\p{L}\d]/u.test(label ?? ""))
      faults.push(`no label: ${each.outerHTML.slice(0, 80)}`);
  }
  for (const each of document.querySelectorAll(".panel, .card, .top, .tile, dialog > .body"))
    if (each.scrollWidth > each.clientWidth + 1) faults.push(`too wide: ${each.textContent.slice(0, 60)}`);
  return faults;
}

async function lookAt(user: Visitor, view: string): Promise<void> {
  for (const width of [375, 820, 1920]) {
    await user.page.setViewport({ width, height: 800 });
    assert.deepEqual(await user.page.evaluate(faultsInView), [], `${view} at ${width}`);
  }
}

async function tabTo(user: Visitor, text: string, isBack = false): Promise<void> {
  for (let presses = 0; presses < 40; presses++) {
    await (isBack ? user.press("Shift", "Tab") : user.page.keyboard.press("Tab"));
    if ((await user.text(":focus")).startsWith(text)) return;
  }
  assert.fail(`the Tab key does not reach "${text}"`);
}

export const reaching: Visits = {
  async "every view fits 375 to 1920 pixels, and every control has a label"(user) {
    await lookAt(user, "the start");
    await user.example("tierland");
    for (const view of await user.page.$$eval("nav [role=group] a", (all) =>
      all.map((each) => each.firstChild?.textContent?.trim() ?? ""),
    )) {
      await user.click(view);
      await user.sees(view, "h1");
      await user.settle();
      await lookAt(user, view);
    }
    await user.click("Manual", "Lua reference");
    await lookAt(user, "the manual");
    await user.click("Close");
    await user.page.evaluate(() =>
      document
        .querySelector(".panel")
        ?.append(Object.assign(document.createElement("button"), { style: "min-width: 3000px" })),
    );
    assert.equal((await user.page.evaluate(faultsInView)).length, 3, "each kind of fault can be seen");
  },

  async "the keyboard alone answers a question, edits a cell and a script, and accepts a finding"(user) {
    const { keyboard } = user.page;
    const enter = async (text: string) => {
      await tabTo(user, text);
      await keyboard.press("Enter");
    };
    const open = async (view: string) => {
      await tabTo(user, view, true);
      await keyboard.press("Enter");
      await user.sees(view, "h1:focus");
      await user.settle();
    };
    await user.bringFiles({
      "supply.csv": gas.replace(",unit", "").replace(",TJ", "\nKEN,2019,natural_gas,residential,500"),
    });
    await user.sees("In which unit", ".question:focus-within");
    await keyboard.type("TJ\n");
    await user.sees("56.1 kt", ".card");
    await open("Files");
    await tabTo(user, "local rc");
    await keyboard.type("-- ours\n");
    await tabTo(user, "supply.csv", true);
    await keyboard.press("Enter");
    await user.sees("supply.csv", "h2");
    await tabTo(user, "Remove");
    for (const key of ["Tab", "ArrowDown"] as const) await keyboard.press(key);
    for (let column = 1; column < 5; column++)
      for (const key of ["End", "ArrowRight"] as const) await keyboard.press(key);
    await keyboard.type("2000");
    await open("Findings");
    await user.sees("112.2 kt");
    await enter("Accept");
    await user.sees("Why", "label:focus-within");
    await keyboard.type("it is stored\n");
    await user.sees("Accepted: it is stored");
  },

  async "the keyboard alone leads from the start to a derivation, and back"(user) {
    const { keyboard } = user.page;
    await tabTo(user, "The United States in 1996");
    await keyboard.press("Enter");
    await user.settle();
    await tabTo(user, "Reference Approach");
    await keyboard.press("Enter");
    await user.sees("Reference Approach", "h1:focus");
    for (const key of ["Tab", "ArrowDown", "ArrowRight"] as const) await keyboard.press(key);
    const figure = await user.text("tr.fuel td:nth-child(3) :focus");
    await keyboard.press("Enter");
    await user.sees("kt C", "dialog .step");
    await lookAt(user, "a derivation");
    await keyboard.press("Escape");
    await user.sees(figure, "table :focus");
    assert.match(figure, /\d/);
  },
};
