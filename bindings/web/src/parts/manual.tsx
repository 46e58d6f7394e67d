// The manual, which the page carries since it may be all that a user has.
import { strFromU8 } from "fflate";
import { type ComponentChildren, h } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { once, shippedFolder } from "../shipped";
import { Watched, useWatched } from "../watched";
import { Dialog } from "./dialog";
import { Table } from "./table";

const contents = "README.md";
const pages = once(() => shippedFolder("manual"));

class Reader extends Watched {
  /** The topics that were opened in turn, such as "fugitive.md#the-factors". */
  trail: string[] = [];

  follow(trail: string[]): void {
    this.trail = trail;
    this.changed();
  }
}

const reader = new Reader();

export function ManualLink({ to = contents, children }: { to?: string; children: ComponentChildren }) {
  return (
    <button class="link" onClick={() => reader.follow([...reader.trail, to])}>
      {children}
    </button>
  );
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
  const isHeading = /^h\d$/.test(node.localName);
  const attributes = isHeading ? { "data-anchor": anchorOf(node.textContent), tabIndex: -1 } : {};
  return h(
    node.localName,
    { ...attributes, class: node.matches("td, th") && !node.hasAttribute("align") ? "words" : undefined },
    children,
  );
}

function Topic({ topic }: { topic: string }) {
  const [page = contents, anchor] = topic.split("#");
  const element = useRef<HTMLElement>(null);
  const body = useMemo(() => {
    const parsed = new DOMParser().parseFromString(strFromU8(pages().get(page) ?? new Uint8Array()), "text/html");
    return [...parsed.body.childNodes].map((node) => drawn(node, page));
  }, [page]);
  useLayoutEffect(() => {
    // The dialog opens after its content is drawn.
    queueMicrotask(() => {
      const heading = element.current?.querySelector<HTMLElement>(`[data-anchor${anchor ? `="${anchor}"` : ""}]`);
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
  const { trail } = useWatched(reader);
  const topic = trail.at(-1);
  if (!topic) return null;
  const tools = (
    <>
      {trail.length > 1 && (
        <button class="link" onClick={() => reader.follow(trail.slice(0, -1))}>
          Back
        </button>
      )}
      {topic !== contents && <ManualLink>Contents</ManualLink>}
    </>
  );
  return (
    <Dialog title="Manual" kind="wide" tools={tools} onClose={() => reader.follow([])}>
      <Topic topic={topic} />
    </Dialog>
  );
}
