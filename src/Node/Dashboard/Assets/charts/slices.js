// A leaderboard for each value of a column, one at a time, and the items' ranks in all of them side by side.
/// <reference path="./fit.d.ts" />
import { standings } from "./leaderboard.js";
import { h } from "../common/dom.js";
import { NONE, counted, whole } from "../common/format.js";
import { shortened } from "../common/names.js";
import { card, empty, footnote, name, table } from "../common/parts.js";
import { termsTable } from "./terms.js";

const MOST_SIDE_BY_SIDE = 6;
const MOST_ITEMS_SIDE_BY_SIDE = 25;

/**
 * @typedef {object} SliceView
 * @property {number} chosen The index of the slice that is shown.
 * @property {(index: number) => void} choose
 * @property {(rows: Row[]) => Row[]} search Keeps the rows that the leaderboard's search matches.
 * @property {number} limit
 * @property {Scale} scale
 */

/** The index of the slice with the most comparisons. @param {ReportFit["by"]} by */
export function largestSlice(by) {
  const sizes = by?.slices.map(slice => slice.comparisons) ?? [];
  return sizes.indexOf(Math.max(...sizes));
}

/**
 * @param {NonNullable<ReportFit["by"]>} by
 * @param {Row[]} overall The rows that the leaderboard lists.
 * @param {SliceView} view
 */
export function slicesCard({ column, slices }, overall, view) {
  const lead = `${counted(slices.length, "leaderboard")}, each fitted to its own rows. `
    + "Ranks can be compared across them, but strengths only where they hold the same items.";
  return card("slices", `By ${shortened(column, 60)}`, lead,
    slices.length > 1 && overall.length > 0 && sideBySide(slices, overall),
    h("div", { class: "tools" }, chooser(column, slices, view)),
    board(slices[view.chosen], view));
}

/** @param {Board} slice */
const label = slice => slice.value || "(blank)";

/** @param {string} column @param {Board[]} slices @param {SliceView} view */
function chooser(column, slices, { chosen, choose }) {
  const options = slices.map((slice, index) => {
    const text = `${shortened(label(slice), 40)} (${counted(slice.comparisons, "vote")})`;
    return h("option", { value: index, selected: index === chosen }, text);
  });
  return h("select", { "aria-label": `Value of ${column}`, onchange: event => choose(Number(event.target.value)) },
    options);
}

/** @param {Board} slice @param {SliceView} view */
function board(slice, { search, limit, scale }) {
  const rows = search(slice.rows).slice(0, limit);
  const shown = `Showing ${whole(rows.length)} of ${counted(slice.item_count, "item")}.`;
  const kept = slice.rows.length < slice.item_count && ` The page holds the top ${whole(slice.rows.length)}, `
    + "and the leaderboard's download has them all.";
  const none = slice.item_count === 0 ? "These rows could not be fitted." : "No item matches the search.";
  return h("div", { class: "board" },
    rows.length === 0 ? empty(none) : standings({ rows, unsampled: true }, scale, "slice-standings"),
    rows.length < slice.item_count && footnote(shown, kept),
    slice.terms.length > 0 && termsTable(slice.terms, slice.tie_chance, scale),
    slice.notes.map(note => footnote(note)));
}

/** @param {Board[]} slices @param {Row[]} overall */
function sideBySide(slices, overall) {
  const largest = slices.toSorted((a, b) => b.comparisons - a.comparisons).slice(0, MOST_SIDE_BY_SIDE);
  /** @type {Column<Row>[]} */
  const columns = largest.map((slice, index) => {
    const ranks = new Map(slice.rows.map(row => [row.item, row.rank]));
    const absent = slice.rows.length < slice.item_count ? `>${slice.rows.length}` : NONE;
    return [name(label(slice)), row => ranks.get(row.item) ?? absent, index < 2 ? "number" : "number extra"];
  });
  const rows = overall.slice(0, MOST_ITEMS_SIDE_BY_SIDE);
  return h("div", { class: "ranks" },
    table(rows, [["Rank of", row => name(row.item), "item"], ["Overall", row => row.rank, "number"], ...columns]),
    slices.length > largest.length && footnote("These are the values with the most votes."));
}
