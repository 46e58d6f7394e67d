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
const patience = 30_000;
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
      ? { browser: "firefox", executablePath: found("firefox-esr"), extraPrefsFirefox }
      : { executablePath: found("chromium"), args, pipe: true },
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

  async click(...names: string[]): Promise<void> {
    for (const name of names) await eventually(async () => (await this.control(name)).click());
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

  async choose(name: string, value: string): Promise<void> {
    await (await this.control(name)).select(value);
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
    await this.page.click(`[data-example="${id}"]`);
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

  /** Until no command has run for a moment. */
  async settle(): Promise<void> {
    const isIdle = async () =>
      assert.ok(
        await this.page.evaluate(
          () => document.querySelector(".status:not([data-state=busy])") && !document.querySelector(".waiting"),
        ),
        "it is still at work",
      );
    await eventually(() =>
      isIdle()
        .then(() => sleep(120))
        .then(isIdle),
    );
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
