// A report is whatever a script returned. This writes it anew from the parts that can neither run nor fetch.
// The frame's sandbox and the page's policy would stop scripts and requests too, but not a hint such as dns-prefetch.

const words = (list: string) => new Set(list.split(" "));

const elements = words(
  "html head body style main header footer nav section article aside div span p h1 h2 h3 h4 h5 h6 a b i u em strong small sub sup " +
    "code pre br hr ul ol li dl dt dd table caption colgroup col thead tbody tfoot tr th td details summary figure figcaption " +
    "blockquote abbr mark svg g rect line circle ellipse path polygon polyline text tspan title desc defs pattern",
);
const attributes = words(
  "class id lang dir style role scope colspan rowspan open title hidden x y x1 x2 y1 y2 dx dy cx cy r rx ry d points width height " +
    "viewBox preserveAspectRatio transform fill fill-opacity opacity stroke stroke-width stroke-dasharray text-anchor patternUnits",
);
const empty = words("br hr col");
const unseen = words("script noscript template iframe object textarea");

const escaped = (text: string) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

function attributeText({ name, value }: Attr): string {
  if (name === "href") return value.startsWith("#") ? ` href="about:srcdoc${escaped(value)}"` : "";
  return attributes.has(name) || /^(aria|data)-[a-z-]+$/.test(name) ? ` ${name}="${escaped(value)}"` : "";
}

function written(node: Node): string {
  if (node instanceof Text) return escaped(node.data);
  if (!(node instanceof Element) || node instanceof HTMLFormElement || unseen.has(node.localName)) return "";
  const name = node.localName;
  const inner =
    name === "style" ? node.textContent.replaceAll("<", "\\3c ") : [...node.childNodes].map(written).join("");
  if (!elements.has(name)) return inner;
  return `<${name}${[...node.attributes].map(attributeText).join("")}>${empty.has(name) ? "" : `${inner}</${name}>`}`;
}

/** Parsed in a template, whose content belongs to no page, and so loads nothing. */
export function inertHtml(html: string): string {
  const template = document.createElement("template");
  template.innerHTML = html;
  return `<!doctype html><html lang="en">${[...template.content.childNodes].map(written).join("")}`;
}
