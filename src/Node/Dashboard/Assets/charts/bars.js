import { h, svg } from "../common/dom.js";
import { along } from "../common/format.js";

/** Horizontal bars on one linear scale, as a table, so that a screen reader gets the figures. @param {string[]} titles @param {Bar[]} rows */
export function bars(titles, rows) {
  const most = Math.max(...rows.flatMap(row => [row.value, row.mark ?? 0, row.range?.[1] ?? 0]));
  const at = (/** @type {number} */ value) => along(value / most);
  return h("table", { class: "bars one-line" },
    h("thead", { class: titles.length === 2 && "unseen" },
      h("tr", {}, h("th", { scope: "col", colspan: 2 }, titles[0]), titles.slice(1).map(title => h("th", { scope: "col", class: "number" }, title)))),
    h("tbody", {}, rows.map(row => h("tr", { "data-says": row.says },
      h("th", { scope: "row" }, row.label),
      h("td", { class: "track" }, svg("svg", { "aria-hidden": "true" },
        svg("rect", { class: `bar ${row.tone ?? ""}`, y: "15%", width: at(row.value), height: "70%", rx: 2 }),
        row.range && svg("line", { class: "range", x1: at(row.range[0]), x2: at(row.range[1]), y1: "50%", y2: "50%" }),
        row.mark !== undefined && svg("line", { class: "mark", x1: at(row.mark), x2: at(row.mark), y1: 0, y2: "100%" }))),
      row.figures.map(figure => h("td", { class: "number" }, figure))))));
}
