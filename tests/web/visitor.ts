// Drives the built page from file://, by what a user sees of it. BROWSER=firefox takes Firefox instead of Chromium.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import puppeteer, { type Browser, type BrowserContext, type ElementHandle, type Page } from "puppeteer-core";

const build = resolve(process.env.BUILD ?? "build");
const scratch = mkdtempSync(join(tmpdir(), "refcarbon-page-"));
/** Only a test that fails waits so long. */
const patience = 120_000;
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export const isFirefox = process.env.BROWSER === "firefox";
export const address = pathToFileURL(join(build, "refcarbon.html")).href;

export function folderWith(files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(scratch, "files-"));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** What the native command prints. It throws unless the status is 0. */
export function command(cwd: string, ...words: string[]): string {
  return execFileSync(join(build, "refcarbon"), words, { cwd, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 28 });
}

const downloads = folderWith();

/** It can look up no host. */
export function launch(): Promise<Browser> {
  const found = (name: string) => execFileSync("sh", ["-c", `command -v ${name}`], { encoding: "utf8" }).trim();
  const extraPrefsFirefox = {
    "network.dns.disabled": true,
    "browser.download.folderList": 2,
    "browser.download.dir": downloads,
  };
  const args = [
    "--no-sandbox",
    "--disable-gpu",
    "--disable-quic",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ];
  return puppeteer.launch(
    isFirefox
      ? { browser: "firefox", timeout: patience, executablePath: found("firefox-esr"), extraPrefsFirefox }
      : { executablePath: found("chromium"), args, pipe: true, timeout: patience },
  );
}

/** Tries until it passes. */
export async function eventually<T>(attempt: () => T | Promise<T>): Promise<T> {
  for (const end = Date.now() + patience; ; await sleep(30)) {
    try {
      return await attempt();
    } catch (thrown) {
      if (Date.now() > end) throw thrown;
    }
  }
}

/** Tests, by their names. Each begins on the first screen, and must end with no fault. */
export type Visits = Record<string, (visitor: Visitor) => Promise<void>>;

/** 1,000 TJ × 15.3 t C/TJ × 44/12 is 56.1 kt CO2. */
export const gas = "country,year,fuel,flow,value,unit\nKEN,2019,natural_gas,imports,1000,TJ\n";
export const inventoryOf = (fields: string) =>
  `return require("refcarbon").inventory { data = "supply.csv", ${fields} }\n`;

export class Visitor {
  /** Requests, and what the console shows of errors and warnings. */
  readonly faults: string[] = [];

  private constructor(readonly page: Page) {}

  /** With a storage of its own. */
  static async arrive(browser: Browser): Promise<Visitor> {
    const settings = isFirefox ? {} : { downloadBehavior: { policy: "allow" as const, downloadPath: downloads } };
    return Visitor.open(await browser.createBrowserContext(settings), address);
  }

  private static async open(context: BrowserContext, url: string, before?: () => void): Promise<Visitor> {
    const visitor = new Visitor(await context.newPage());
    const { page, faults } = visitor;
    page.on("console", (message) => /error|warn/.test(message.type()) && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on(
      "request",
      (request) =>
        /^(blob|data|about):/.test(request.url()) || request.url().startsWith(address) || faults.push(request.url()),
    );
    page.setDefaultTimeout(patience);
    await page.setViewport({ width: 1280, height: 800 });
    if (before) await page.evaluateOnNewDocument(before);
    await page.goto(url);
    return visitor;
  }

  async secondTab(before?: () => void): Promise<Visitor> {
    return Visitor.open(this.page.browserContext(), await this.page.evaluate(() => location.href), before);
  }

  async leave(): Promise<void> {
    await this.page.browserContext().close();
  }

  /** The control in reach whose label begins so. A dialog puts the rest out of reach. */
  control(
    name: string,
    kinds = "a, button, summary, input, select, textarea, .cm-content",
  ): Promise<ElementHandle<HTMLElement>> {
    const find = (name: string, kinds: string) => {
      const scope = [...document.querySelectorAll("dialog[open]")].at(-1) ?? document;
      const all = [...scope.querySelectorAll<HTMLInputElement>(kinds)];
      const labelOf = (each: HTMLInputElement) =>
        (each.getAttribute("aria-label") ?? (each.closest("label") ?? each).textContent).trim();
      const usable = all.filter((each) => !each.disabled && each.checkVisibility());
      return usable.find((each) => labelOf(each) === name) ?? usable.find((each) => labelOf(each).startsWith(name));
    };
    return eventually(async () => {
      const element = (await this.page.evaluateHandle(find, name, kinds)).asElement();
      return (
        (element as ElementHandle<HTMLElement> | null) ?? assert.fail(`no control "${name}" in: ${await this.text()}`)
      );
    });
  }

  /** In one step of the page's, so that nothing can move or cover the control between aiming and pressing. */
  async click(...names: string[]): Promise<void> {
    const press = (control: HTMLElement) => {
      control.scrollIntoView({ block: "center", inline: "center" });
      const { x = 0, y = 0, width = 0, height = 0 } = control.getClientRects()[0] ?? {};
      if (control.matches(":disabled") || !control.contains(document.elementFromPoint(x + width / 2, y + height / 2)))
        throw new Error(`it cannot be pressed: ${control.outerHTML}`);
      const leads = control instanceof HTMLAnchorElement && control.hash !== location.hash;
      const followed = new Promise<unknown>((resolve) => addEventListener("hashchange", resolve, { once: true }));
      control.focus();
      control.click();
      return leads ? followed.then(() => undefined) : undefined;
    };
    for (const name of names) await eventually(async () => (await this.control(name)).evaluate(press));
  }

  /** Types over all that a field or an editor holds. */
  async fill(name: string, text: string): Promise<void> {
    await (await this.control(name, "input, textarea, .cm-content")).focus();
    await this.press("Control", "a");
    if (text.includes("\n") && !isFirefox) await this.page.keyboard.sendCharacter(text);
    else await this.page.keyboard.type(text);
  }

  async press(held: "Control" | "Shift", key: "a" | "End" | "Tab"): Promise<void> {
    await this.page.keyboard.down(held);
    await this.page.keyboard.press(key);
    await this.page.keyboard.up(held);
  }

  /** By an option's value, or by how its text begins. */
  async choose(name: string, option: string): Promise<void> {
    const valueOf = (list: HTMLElement, option: string) => {
      const all = [...list.querySelectorAll("option")];
      return (all.find(({ value }) => value === option) ?? all.find(({ text }) => text.startsWith(option)))?.value;
    };
    await eventually(async () => {
      const list = await this.control(name, "select");
      await list.select((await list.evaluate(valueOf, option)) ?? assert.fail(`"${name}" has no "${option}"`));
    });
  }

  async bring(...paths: string[]): Promise<void> {
    const input = await this.page.waitForSelector("input[type=file]:not([webkitdirectory])");
    await input?.uploadFile(...paths);
  }

  async bringFiles(files: Record<string, string | Uint8Array>): Promise<void> {
    const folder = folderWith(files);
    await this.bring(...Object.keys(files).map((name) => join(folder, name)));
  }

  async example(id: string): Promise<void> {
    await this.page.locator(`[data-example="${id}"]`).click();
    await this.settle();
  }

  text(selector = "body"): Promise<string> {
    return this.page.$$eval(selector, (all) =>
      all
        .map((each) => (each as HTMLElement).innerText)
        .join(" ")
        .replace(/\s+/g, " "),
    );
  }

  async sees(text: string, selector?: string): Promise<void> {
    await eventually(async () => {
      const shown = await this.text(selector);
      assert.ok(shown.includes(text), `no "${text}" in: ${shown}`);
    });
  }

  /** Until every command of the view has ended. */
  async settle(): Promise<void> {
    const isIdle = () =>
      Boolean(document.querySelector(".status:not([data-state=busy])") && !document.querySelector(".waiting"));
    await eventually(async () => assert.ok(await this.page.evaluate(isIdle), "it is still at work"));
  }

  async download(control: string, name: string): Promise<Buffer> {
    const path = join(downloads, name);
    await this.click(control);
    const bytes = await eventually(() => {
      assert.ok(!existsSync(`${path}.part`) && readFileSync(path).length > 0);
      return readFileSync(path);
    });
    rmSync(path);
    return bytes;
  }
}
