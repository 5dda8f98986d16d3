// The pieces from which every page is put together.
import { h, svg } from "./dom.js";
import { whole } from "./format.js";
import { name as itemName, names as itemNames } from "./names.js";

/** @type {(id: string, title: Child, lead: Child, ...body: Child[]) => Element} */
export const card = (id, title, lead, ...body) =>
  h("section", { id, class: "card", "aria-labelledby": `${id}-title` },
    h("h2", { id: `${id}-title` }, title),
    lead && h("p", { class: "lead" }, lead),
    body);

/** @type {(...cards: Child[]) => Element} */
export const pair = (...cards) => h("div", { class: "pair" }, cards);

/** @type {(title: Child, facts: Child, ...actions: Child[]) => Element} */
export const heading = (title, facts, ...actions) =>
  h("div", { class: "heading" },
    h("div", {}, h("h1", { tabindex: -1 }, title), h("p", { class: "facts" }, facts)),
    h("div", { class: "actions" }, actions));

/** @type {(...tiles: [label: string, value: string, note: Child][]) => Element} */
export const tiles = (...tiles) =>
  h("dl", { class: "tiles" }, tiles.map(([label, value, note]) =>
    h("div", {}, h("dt", {}, label), h("dd", { class: "value" }, value), h("dd", {}, note))));

/** @type {(tone: Tone, title: string, ...body: Child[]) => Element} */
export const notice = (tone, title, ...body) =>
  h("div", { class: `notice ${tone}` }, h("strong", { role: tone === "bad" ? "alert" : "status" }, title), " ", body);

/** @param {Tone} tone @param {string} text */
export const badge = (tone, text) => h("span", { class: `badge ${tone}` }, text);

/** @type {(...body: Child[]) => Element} */
export const empty = (...body) => h("p", { class: "empty" }, body);

/** @type {(...body: Child[]) => Element} */
export const footnote = (...body) => h("p", { class: "footnote" }, body);

/** @param {Child} text @param {() => unknown} onclick @param {Attributes} [attributes] */
export const button = (text, onclick, attributes) => h("button", { type: "button", onclick, ...attributes }, text);

/** Each word is a box, so that no line breaks after an option's dashes. @param {string} text */
export const command = text =>
  h("pre", {}, h("code", {}, text.split(" ").map((word, index) => [index > 0 && " ", h("span", {}, word)])));

export const name = itemName;
export const names = itemNames;

/** @param {Sample[]} samples */
export const chips = samples =>
  h("ol", { class: "chips one-line" },
    samples.map(sample => h("li", {}, h("small", {}, whole(sample.number)), name(sample.item))));

/** The outcome of a draw, set large. @param {string} label @param {string} item */
export const winner = (label, item) =>
  h("p", { class: "winner" }, h("small", {}, label), h("strong", {}, name(item)));

/** @param {[swatch: string, text: string][]} entries */
export const legend = entries =>
  h("ul", { class: "legend" },
    entries.map(([swatch, text]) => h("li", {}, h("span", { class: `swatch ${swatch}` }), text)));

/**
 * The class "number" aligns a column to the right, and "extra" leaves it out on a phone.
 * @template T
 * @param {T[]} rows
 * @param {Column<T>[]} columns
 * @param {(row: T) => Attributes} [attributesOf]
 */
export function table(rows, columns, attributesOf) {
  const titles = columns.map(([title, , className]) => h("th", { scope: "col", class: className }, title));
  const cells = (/** @type {T} */ row) =>
    columns.map(([, cell, className]) => h("td", { class: className }, cell(row)));
  return h("table", {},
    h("thead", {}, h("tr", {}, titles)),
    h("tbody", {}, rows.map(row => h("tr", attributesOf?.(row), cells(row)))));
}

export const logo = () =>
  svg("svg", { class: "logo", viewBox: "0 0 16 16", "aria-hidden": "true" },
    svg("path", { d: "M3 14V2M8 14V7M13 14v-3" }));
