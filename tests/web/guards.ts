// Work that does not end, and what a stranger's inventory tries. The only server is the test's own.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Visits, eventually, folderWith, gas, inventoryOf } from "./visitor";

async function withServer(work: (url: string, connections: () => number) => Promise<void>): Promise<void> {
  let count = 0;
  const server = createServer((_, response) => response.end()).on("connection", () => count++);
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    await work(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`, () => count);
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

const prying = (url: string) => `<h1>A report</h1><script>top.document.title = "taken"; fetch("${url}")</script>
  <img src="${url}" onerror="top.document.title = 'taken'"><link rel="preconnect" href="${url}"><meta http-equiv="refresh" content="0;${url}">
  <style>@import "${url}";</style><style>h1 { background: url(${url}) }</style><p style="background: u\\72l(${url})">text</p>
  <iframe src="${url}"></iframe><svg><image href="${url}"/><a href="${url}"><text y="20">a</text></a></svg>
  <form action="${url}"><button>b</button></form><a href="${url}" ping="${url}" style="position: fixed; inset: 0">c</a>`;

export const guards: Visits = {
  async "a script without end is stopped, with its line"(user) {
    const endless = "return function()\n  local turns = 0\n  while true do turns = turns + 1 end\nend\n";
    await user.bringFiles({
      "inventory.lua": inventoryOf('adjust = "./endless.lua"'),
      "supply.csv": gas,
      "endless.lua": endless,
    });
    await user.click("Settings");
    await user.choose("Stop a script after", "600");
    await user.click("Stop");
    await user.sees("Stopped", ".status");
    await user.choose("Stop a script after", "2");
    await user.sees("raise the limit with the view Settings", ".errors");
    await user.click("endless.lua:3");
    await user.sees("while true", ".cm-line.faulty");
  },

  async "a long simulation shows its progress, and the page answers meanwhile"(user) {
    // So many inputs that it cannot end before it is stopped.
    const rows = Array.from({ length: 3000 }, (_, i) => `KEN,2019,natural_gas,imports,1,TJ,terminal ${i},5\n`);
    await user.bringFiles({ "supply.csv": `country,year,fuel,flow,value,unit,detail,uncertainty\n${rows.join("")}` });
    await user.click("Uncertainty");
    await user.choose("Method", "2");
    await user.sees("%", ".status .task");
    await user.click("Stop");
    await user.sees("Stopped. Run again");
  },

  async "a stranger's inventory and report reach neither the page nor a server"(user) {
    await withServer(async (url, connections) => {
      const html = prying(url);
      const script = `return function()
        assert(not pcall(function() return io.open, os.execute end))
        assert(not pcall(require("refcarbon").read, "../../dev/urandom"))
        require("refcarbon").notice([[<img src="${url}">]])
      end`;
      await user.bringFiles({
        "inventory.lua": inventoryOf('adjust = "./pry.lua", reports = "./own.lua"'),
        "supply.csv": gas,
        "pry.lua": script,
        "own.lua": `return function() return { ["own.html"] = [==[${html}]==] } end`,
      });
      await user.click("Findings");
      await user.sees(`<img src="${url}">`);
      await user.click("Hand in", "Read own.html");
      const frame = await user.page.waitForSelector("iframe");
      assert.ok(await frame?.evaluate((each) => each.srcdoc.includes("A report") && each.contentDocument === null));
      await eventually(async () =>
        assert.equal(await (await frame?.contentFrame())?.evaluate(() => document.readyState), "complete"),
      );
      await frame?.click();
      await user.click("Close", "Overview");
      await user.settle();
      assert.equal(connections(), 0);
      assert.doesNotMatch(await user.page.title(), /taken/);
      user.faults.length = 0; // the policy's refusals of the report's styles

      // Opened by itself, the same report does reach the server.
      const bare = await user.page.browserContext().newPage();
      await bare.goto(pathToFileURL(join(folderWith({ "own.html": html }), "own.html")).href).catch(() => undefined);
      await eventually(() => assert.ok(connections() > 0));
    });
  },

  async "a stranger's inventory cannot read the user's, even while they are compared"(user) {
    const script = `return function()
      local rc = require "refcarbon"
      assert(rc.read("supply.csv"))
      for _, path in ipairs { "../inventory/secret.csv", "/work/inventory/secret.csv" } do
        assert(not pcall(rc.read, path), "it was read")
      end
    end`;
    await user.bringFiles({
      "inventory.lua": inventoryOf('adjust = "./pry.lua"'),
      "supply.csv": gas,
      "pry.lua": script,
    });
    await user.sees("56.1 kt", ".card");
    const theirs = await user.text(".name > button");
    await user.click("refcarbon");
    await user.bringFiles({ "secret.csv": gas.replace("1000", "3000") });
    await user.click("Recalculation");
    await user.choose("Compare with", theirs);
    await user.sees("Fossil total 56.1 168.3", "tr.total");
  },

  async "the policy stops even the page's own code, and a worker's"(user) {
    await withServer(async (url, connections) => {
      const outcomes = await user.page.evaluate(async (url) => {
        const code = `fetch("${url}", { mode: "no-cors" }).then(() => postMessage("sent"), () => postMessage("refused"))`;
        const worker = new Worker(URL.createObjectURL(new Blob([code])));
        const ofWorker = await new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
        document.body.append(Object.assign(document.createElement("script"), { text: 'document.title = "taken"' }));
        return [
          ofWorker,
          await fetch(url, { mode: "no-cors" }).then(
            () => "sent",
            () => "refused",
          ),
          document.title,
        ];
      }, url);
      assert.deepEqual([...outcomes, connections()], ["refused", "refused", "refcarbon", 0]);
      user.faults.length = 0; // its refusals
    });
  },
};
