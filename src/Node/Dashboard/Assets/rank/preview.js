// A file's first rows beside what was made of them, so that its owner can see a misreading.
/// <reference path="./rank.d.ts" />
import { h } from "../common/dom.js";
import { shortened } from "../common/names.js";
import { badge, card, empty } from "../common/parts.js";
import { causeOf, remediesOf } from "./advice.js";

const ROWS_SHOWN = 4;
const LONGEST_CELL = 32;

/** @type {Record<string, string>} */
const ROLES = { item: "item", result: "result", count: "count", other: "used" };

/**
 * @param {FilePreview | undefined} preview
 * @param {Advice[]} notes What the reader said, apart from its warnings.
 * @param {Choices} choices
 * @param {Child} editor
 */
export function previewCard(preview, notes, choices, editor) {
  const said = notes.map(note => [causeOf(note), " ", remediesOf(note, choices)]);
  return card("preview", "How the file was read", null,
    preview ? [preview.rows.length > 0 && rowsTable(preview), comparisonsOf(preview)] : empty("Reading…"),
    said.length > 0 && h("div", { class: "footnote" }, said),
    editor);
}

/** @param {FilePreview} preview */
function rowsTable({ columns, rows, comparisons }) {
  const isRead = rows.some(row => row.read_as !== null);
  const areTall = rows.some(row => (row.read_as?.length ?? 0) > 1);
  const shown = comparisons.length > 0 ? rows : rows.slice(0, areTall ? ROWS_SHOWN / 2 : ROWS_SHOWN);
  const hasRoles = columns.some(column => column.role !== "unused");
  const classOf = (/** @type {number} */ index) => hasRoles && columns[index].role === "unused" && "quiet";
  const text = (/** @type {string} */ cell) => h("bdi", { title: cell }, shortened(cell, LONGEST_CELL));
  const titles = columns.map((column, index) =>
    h("th", { scope: "col", class: classOf(index) },
      text(column.name || `Column ${index + 1}`),
      column.role in ROLES && badge("busy", ROLES[column.role])));

  return h("div", { class: "sheet", tabindex: 0, role: "group", "aria-label": "The first rows" },
    h("table", {},
      h("thead", {}, h("tr", {}, isRead && h("th", { scope: "col", class: "read-as" }, "Read as"), titles)),
      h("tbody", {}, shown.map(row => h("tr", {},
        isRead && h("td", { class: "read-as" }, readAs(row.read_as)),
        row.cells.map((cell, index) => h("td", { class: classOf(index) }, text(cell))))))));
}

/** @param {string[] | null} comparisons */
function readAs(comparisons) {
  if (comparisons?.length) return comparisons.map(text => h("div", {}, h("bdi", {}, text)));
  return h("span", { class: "quiet" }, comparisons ? "No comparison" : "Not read");
}

/** @param {FilePreview} preview */
const comparisonsOf = ({ comparisons }) =>
  comparisons.length > 0 && [
    h("h3", {}, "Read as"),
    h("ul", { class: "sentences" }, comparisons.slice(0, ROWS_SHOWN).map(text => h("li", {}, h("bdi", {}, text)))),
  ];
