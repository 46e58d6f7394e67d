// The manual, which the page carries since it may be all that a user has.
import { strFromU8 } from "fflate";
import { type ComponentChildren, h } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { router } from "../route";
import { once, shippedFolder } from "../shipped";
import { useWatched } from "../watched";
import { Dialog } from "./dialog";
import { Table } from "./table";

const contents = "README.md";
const pages = once(() => shippedFolder("manual"));

/** `to` is such as "fugitive.md#the-factors". */
export function ManualLink({ to = contents, children }: { to?: string; children: ComponentChildren }) {
  return <a href={useWatched(router).linkTo({ manual: to })}>{children}</a>;
}

/** As the manual's links name a heading. */
const anchorOf = (heading: string) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");

/** A link that leaves the manual becomes its text. */
function drawn(node: Node, page: string): ComponentChildren {
  if (node instanceof Text) return node.data;
  if (!(node instanceof Element)) return null;
  const children = [...node.childNodes].map((child) => drawn(child, page));
  if (node.localName === "a") {
    const to = (node.getAttribute("href") ?? "").replace(/^docs\//, "").replace(/^#/, `${page}#`);
    return pages().has(to.replace(/#.*/, "")) ? <ManualLink to={to}>{children}</ManualLink> : children;
  }
  if (node.localName === "table") return <Table label="A table of the manual">{children}</Table>;
  const isText = node.matches("td, th") && !node.hasAttribute("align");
  return h(node.localName, node.matches("h1, h2, h3") ? { tabIndex: -1 } : isText ? { class: "words" } : {}, children);
}

function Topic({ topic }: { topic: string }) {
  const [wanted = "", anchor] = topic.split("#");
  const page = pages().has(wanted) ? wanted : contents;
  const element = useRef<HTMLElement>(null);
  const body = useMemo(() => {
    const parsed = new DOMParser().parseFromString(strFromU8(pages().get(page) ?? new Uint8Array()), "text/html");
    return [...parsed.body.childNodes].map((node) => drawn(node, page));
  }, [page]);
  useLayoutEffect(() => {
    // The dialog opens after its content is drawn.
    queueMicrotask(() => {
      const headings = [...(element.current?.querySelectorAll<HTMLElement>("h1, h2, h3") ?? [])];
      const heading = headings.find((each) => anchorOf(each.textContent) === anchor) ?? headings[0];
      heading?.focus();
      heading?.scrollIntoView();
    });
  }, [topic]);
  return (
    <article key={page} ref={element} class="manual stack">
      {body}
    </article>
  );
}

export function Manual() {
  const topic = useWatched(router).route.manual;
  if (!topic) return null;
  const tools = topic !== contents && <ManualLink>Contents</ManualLink>;
  return (
    <Dialog title="Manual" kind="wide" tools={tools} onClose={() => router.go({ manual: "" })}>
      <Topic topic={topic} />
    </Dialog>
  );
}
