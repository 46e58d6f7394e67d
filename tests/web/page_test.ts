// The built page in a browser. All its tests share one, as it is slow to start.
import assert from "node:assert/strict";
import { test } from "node:test";
import { guards } from "./guards";
import { keeping } from "./keeping";
import { reaching } from "./reaching";
import { seeing } from "./seeing";
import { starting } from "./starting";
import { Visitor, isFirefox, launch } from "./visitor";
import { writing } from "./writing";

const browser = await launch();
for (const [name, visit] of Object.entries({
  ...starting,
  ...seeing,
  ...writing,
  ...keeping,
  ...guards,
  ...reaching,
})) {
  if (!name.includes(process.env.ONLY ?? "")) continue;
  const skip = isFirefox && name.startsWith("a folder") && "its driver cannot bring a folder";
  await test(name, { skip }, async () => {
    const visitor = await Visitor.arrive(browser);
    try {
      await visit(visitor);
      assert.deepEqual(visitor.faults, []);
    } finally {
      await visitor.leave();
    }
  });
}
await browser.close();
