import { h } from "../common/dom.js";
import { along, percent } from "../common/format.js";
import { card, empty, footnote, name } from "../common/parts.js";
import { explorable } from "./explorable.js";

const MOST_ITEMS = 20;
const MOST_NAMED = 4;

/** @param {Row[]} listed The leaderboard's rows, so that its search chooses the items. @param {number} itemCount @param {boolean} [hasTerms] */
export function heatMapCard(listed, itemCount, hasTerms) {
  const rows = listed.slice(0, innerWidth < 640 ? 7 : MOST_ITEMS);
  const [isNamed, longest] = [rows.length <= MOST_NAMED, Math.max(...rows.map(row => row.item.length))];
  return card("heat-map", "Who beats whom", `The estimated chance, in per cent, that the row's item beats the column's${hasTerms ? ", with ties and the other terms set aside" : ""}.`,
    rows.length < 2 ? empty("It takes two items. Separate their names with a comma in the leaderboard's search.") : explorable("heat", "Who beats whom", h("table", { class: "heat one-line", "--columns": rows.length, "--label": `${Math.min(14, 3 + 0.45 * longest)}rem` },
      h("thead", {}, h("tr", {}, h("td"), rows.map(row => h("th", { scope: "col", title: row.item, "aria-label": row.item }, isNamed ? name(row.item) : row.rank)))),
      h("tbody", {}, rows.map(row => h("tr", {}, h("th", { scope: "row" }, h("div", {}, name(row.item), !isNamed && h("small", {}, row.rank))), rows.map(opponent => cell(row, opponent)))))), rows.length),
    footnote(!isNamed && "Columns are numbered by rank. ", rows.length < itemCount && itemCount > 10 && "The leaderboard's search chooses the items."));
}

/** Strengths in groups that no comparison links are not on one scale. @param {Row} row @param {Row} opponent */
function cell(row, opponent) {
  if (row === opponent || row.group !== opponent.group) return h("td", { class: "blank", "data-says": row === opponent ? row.item : `No votes link ${row.item} to ${opponent.item}.` }, row !== opponent && "?");
  const chance = 1 / (1 + Math.exp(opponent.log_strength - row.log_strength));
  return h("td", { class: chance >= 0.5 ? "wins" : "loses", "--heat": along(0.62 * Math.abs(2 * chance - 1) ** 0.7), "data-says": `${row.item} beats ${opponent.item} ${percent(chance)} of the time.` },
    Math.round(100 * chance));
}
