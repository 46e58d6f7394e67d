// The adjustments of docs/cookbook.md, each with its tables and with the entry that lists it.
import { entriesOf, nameIn } from "./inventory_script";
import { literal } from "./lua_table";
import { plainPath } from "./place";

export interface Recipe {
  title: string;
  script: string;
  /** By path: the script, and the tables that only it reads. */
  files: Map<string, string>;
  entry: string;
}

/** As the recipe's own inventory lists it, or else as its command does. */
function entryOf(section: string, script: string, inventory?: string): string {
  const listed =
    inventory && entriesOf(inventory, "adjust").find(({ text }) => plainPath(nameIn(text) ?? "") === script);
  if (listed) return listed.text;
  const settings = section.split(`--adjust ${script},`)[1]?.split(/\s/)[0]?.split(",") ?? [];
  const options = settings.map((setting) =>
    setting.replace(
      /=(.*)/,
      (_, value: string) => ` = ${/^(-?[\d.]+|true|false)$/.test(value) ? value : literal(value)}`,
    ),
  );
  return options.length > 0 ? `{ ${[literal(`./${script}`), ...options].join(", ")} }` : literal(`./${script}`);
}

export function readRecipes(cookbook: string): Recipe[] {
  return cookbook
    .split(/^## /m)
    .slice(1)
    .flatMap((section) => {
      const blocks = [...section.matchAll(/<!-- file: (\S+) -->\n+```\w*\n([^]*?)```/g)];
      const all = new Map(blocks.map(([, path = "", text = ""]) => [path, text]));
      const [script, text = ""] =
        [...all].find(([path, code]) => path.endsWith(".lua") && /^return function\(balance/m.test(code)) ?? [];
      if (!script) return [];
      const entry = entryOf(section, script, all.get("inventory.lua"));
      const isRead = (path: string) => path === script || (text + entry).includes(`${path.split("/").at(-1) ?? path}"`);
      const [heading = ""] = section.split("\n");
      return [
        {
          title: heading.replace(/^\d+\. /, ""),
          script,
          files: new Map([...all].filter(([path]) => isRead(path))),
          entry,
        },
      ];
    });
}
