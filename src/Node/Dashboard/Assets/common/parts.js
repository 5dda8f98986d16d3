// The pieces from which every page is put together.
import { h, svg } from "./dom.js";
import { shortened, whole } from "./format.js";

/** @type {(id: string, title: string, lead: Child, ...body: Child[]) => Element} */
export const card = (id, title, lead, ...body) =>
  h("section", { id, class: "card", "aria-labelledby": `${id}-title` }, h("h2", { id: `${id}-title` }, title), lead && h("p", { class: "lead" }, lead), body);

/** @type {(...cards: Child[]) => Element} */
export const pair = (...cards) => h("div", { class: "pair" }, cards);

/** @type {(title: string, facts: Child, ...actions: Child[]) => Element} */
export const heading = (title, facts, ...actions) =>
  h("div", { class: "heading" }, h("div", {}, h("h1", { tabindex: -1 }, title), h("p", { class: "facts" }, facts)), h("div", { class: "actions" }, actions));

/** @type {(...tiles: [label: string, value: string, note: Child][]) => Element} */
export const tiles = (...tiles) =>
  h("dl", { class: "tiles" }, tiles.map(([label, value, note]) => h("div", {}, h("dt", {}, label), h("dd", { class: "value" }, value), h("dd", {}, note))));

/** @type {(tone: Tone, title: string, ...body: Child[]) => Element} */
export const notice = (tone, title, ...body) => h("div", { class: `notice ${tone}` }, h("strong", { role: tone === "bad" ? "alert" : "status" }, title), " ", body);

/** @param {Tone} tone @param {string} text */
export const badge = (tone, text) => h("span", { class: `badge ${tone}` }, text);

/** @type {(...body: Child[]) => Element} */
export const empty = (...body) => h("p", { class: "empty" }, body);

/** @type {(...body: Child[]) => Element} */
export const footnote = (...body) => h("p", { class: "footnote" }, body);

/** @param {string} text @param {() => unknown} onclick @param {Attributes} [attributes] */
export const button = (text, onclick, attributes) => h("button", { type: "button", onclick, ...attributes }, text);

/** Each word is a box, so that no line breaks after an option's dashes. @param {string} text */
export const command = text => h("pre", {}, h("code", {}, text.split(" ").map((word, index) => [index > 0 && " ", h("span", {}, word)])));

/** Isolated, so that a right-to-left name cannot reorder the text around it. @param {string} item */
export const name = item => h("bdi", { class: "name", title: item }, shortened(item, 80));

/** "a, b and 3 more". @param {string[]} items */
export function names(items, most = 5) {
  const parts = [...items.slice(0, most).map(name), ...(items.length > most ? [`${whole(items.length - most)} more`] : [])];
  return h("span", {}, parts.map((part, index) => [index === 0 ? "" : index === parts.length - 1 ? " and " : ", ", part]));
}

/** @param {Sample[]} samples */
export const chips = samples => h("ol", { class: "chips" }, samples.map(sample => h("li", {}, h("small", {}, whole(sample.number)), name(sample.item))));

/** @param {[swatch: string, text: string][]} entries */
export const legend = entries => h("ul", { class: "legend" }, entries.map(([swatch, text]) => h("li", {}, h("span", { class: `swatch ${swatch}` }), text)));

/**
 * The class "number" aligns a column to the right, and "extra" leaves it out on a phone.
 * @template T
 * @param {T[]} rows
 * @param {Column<T>[]} columns
 */
export const table = (rows, columns) =>
  h("table", {},
    h("thead", {}, h("tr", {}, columns.map(([title, , className]) => h("th", { scope: "col", class: className }, title)))),
    h("tbody", {}, rows.map(row => h("tr", {}, columns.map(([, cell, className]) => h("td", { class: className }, cell(row)))))));

export const logo = () =>
  svg("svg", { class: "logo", viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: "M3 14V2M8 14V7M13 14v-3" }));
