// The classes of scripts/refcarbon.d.lua, and what could be typed at the end of some Lua.
import { tokensOf } from "./lua_table";

export interface Member {
  name: string;
  kind: "field" | "function" | "method";
  /** A field's type, or a function's parameters. */
  detail: string;
  about: string;
  /** The named fields of the table that a function takes. */
  takes: string[];
}

export type Classes = Map<string, Member[]>;

export function readClasses(annotations: string): Classes {
  const classes: Classes = new Map();
  const byVariable = new Map<string, Member[]>();
  let members: Member[] = [];
  let about: string[] = [];
  let takes: string[] = [];
  for (const line of annotations.split("\n")) {
    const [, tag = "", name = "", rest = ""] = /^---@(\w+) (?:\(exact\) )?(\S+) ?(.*)/.exec(line) ?? [];
    const [, owner = "", sign, called, parameters = ""] = /^function (\w+)([.:])(\w+)(\(.*\)) end/.exec(line) ?? [];
    if (tag === "class") {
      members = classes.get(name) ?? [];
      classes.set(name, members);
    } else if (tag === "field" && /^\w/.test(name)) {
      const [, detail = "", said = ""] = /^(fun\(.*\)(?:: \S+)?|\S+(?:, \S+)*) ?(.*)/.exec(rest) ?? [];
      members.push({
        name: name.replace("?", ""),
        kind: detail.startsWith("fun(self") ? "method" : "field",
        detail,
        about: said,
        takes: [],
      });
    } else if (tag === "param") {
      const named = rest.startsWith("{") ? [...rest.matchAll(/(\w+)\??: /g)].map(([, field = ""]) => field) : undefined;
      takes.push(
        ...(named ??
          classes
            .get(/^[\w.]*/.exec(rest)?.[0] ?? "")
            ?.filter(({ kind }) => kind === "field")
            .map((each) => each.name) ??
          []),
      );
    } else if (called) {
      byVariable.get(owner)?.push({
        name: called,
        kind: sign === ":" ? "method" : "function",
        detail: parameters,
        about: about.join(" "),
        takes,
      });
    } else if (/^local \w+ = \{\}/.test(line)) {
      byVariable.set(line.split(" ")[1] ?? "", members);
    } else if (/^---[^@]/.test(line)) {
      about.push(line.slice(3));
    }
    if (!line.startsWith("---")) [about, takes] = [[], []];
  }
  return classes;
}

/** A variable has the class that a comment gives it, or else the one of its own name. */
function membersOf(classes: Classes, source: string, variable: string): Member[] {
  const stated = new RegExp(`---@param ${variable} ([\\w.]+)`).exec(source)?.[1];
  return (
    classes.get(stated ?? variable) ??
    classes.get(`rc.${variable.replace(/^./, (letter) => letter.toUpperCase())}`) ??
    classes.get("rc.Quantity")?.filter(({ kind }) => kind === "method") ??
    []
  );
}

/** The call whose braces are open at the end, as its variable and function. */
function openCall(before: string): [string, string] | undefined {
  const open: number[] = [];
  for (const { text, start } of tokensOf(before)) {
    if (text === "{") open.push(start);
    else if (text === "}") open.pop();
  }
  const [, variable, called] = /(\w+)[.:](\w+)[\s(]*$/.exec(before.slice(0, open.at(-1) ?? 0).slice(-200)) ?? [];
  return variable && called ? [variable, called] : undefined;
}

/** `before` ends where the word that is being typed begins. */
export function completionsAfter(classes: Classes, before: string): Member[] {
  const [, variable, sign] = /(\w+)([.:])$/.exec(before.slice(-200)) ?? [];
  if (variable)
    return membersOf(classes, before, variable).filter(({ kind }) => (kind === "method") === (sign === ":"));
  const [owner, called] = (/[{,]\s*(--.*\n\s*)*$/.test(before.slice(-400)) && openCall(before)) || [];
  const takes = owner ? (membersOf(classes, before, owner).find(({ name }) => name === called)?.takes ?? []) : [];
  return [...new Set(takes)].map((name) => ({ name: `${name} = `, kind: "field", detail: "", about: "", takes: [] }));
}
