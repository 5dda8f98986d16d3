// The standings as a table, with each item's interval drawn on one axis.
import { h, svg } from "../common/dom.js";
import { along, counted, fixed, percent, whole } from "../common/format.js";
import { badge, card, empty, footnote, name, table } from "../common/parts.js";
import { explorable } from "./explorable.js";

const SIZES = [10, 25, 100, 1000];
const REACH = 1.959964;

/** @type {Record<string, Scale>} */
export const SCALES = {
  elo: { title: "Elo rating", centre: 1000, unit: 400 / Math.LN10, digits: 0 },
  log: { title: "Log-strength", centre: 0, unit: 1, digits: 2 },
};

/** @returns {Query} */
export const firstQuery = () => ({ search: "", limit: SIZES[0], scale: "elo" });

/** @param {Query} query */
export const scaleOf = query => (query.scale === "log" ? SCALES.log : SCALES.elo);

/**
 * The search that a node does for a run, for rows that the page already has.
 * @template {Row} T
 * @param {T[]} rows
 * @param {string} search
 */
export function matching(rows, search) {
  const plain = (/** @type {string} */ text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const terms = plain(search).split(",").map(term => term.trim()).filter(Boolean);
  return terms.length === 0 ? rows : rows.filter(row => terms.some(term => plain(row.item).includes(term)));
}

/** @param {Standings} board @param {Query} query @param {(change: Partial<Query>) => void} change */
export function leaderboardCard(board, query, change) {
  const { rows, matches, item_count } = board;
  const found = counted(matches, matches < item_count ? "matching item" : "item");
  const shown = `Showing ${whole(rows.length)} of ${found}.`;
  const weakPrior = "The votes alone cannot place the marked items, as when one never loses. Their ratings are rough.";
  return card("leaderboard", "Leaderboard", `From ${counted(board.comparisons, "vote")}, with 95% intervals.`,
    controls(board, query, change),
    rows.length === 0 ? empty("No item matches the search.") : standings(board, scaleOf(query)),
    isSearchable(board, query) && footnote(
      h("span", { role: "status" }, shown, query.search !== "" && " Commas separate several searches.")),
    !board.converged && footnote("The fit did not converge, so these values are not its maximum."),
    board.prior > 0 && rows.some(row => row.marks.length > 0) && footnote(weakPrior),
    !board.exact_errors && footnote("With this many items the intervals are approximate."));
}

/** @param {Standings} board @param {Query} query */
const isSearchable = (board, query) => board.item_count > SIZES[0] || query.search !== "";

/** @param {Standings} board @param {Query} query @param {(change: Partial<Query>) => void} change */
function controls(board, query, change) {
  const sizes = SIZES.filter((_, index) => index === 0 || SIZES[index - 1] < board.item_count);
  const sizeOption = (/** @type {number} */ size) =>
    h("option", { value: size, selected: size === query.limit },
      size < board.item_count ? `Top ${whole(size)}` : "All");
  return h("div", { class: "tools" },
    isSearchable(board, query) && h("input", {
      type: "search",
      "aria-label": "Search items",
      placeholder: "Search items",
      maxlength: 500,
      value: query.search,
      oninput: event => change({ search: event.target.value }),
    }),
    sizes.length > 1 && h("select", {
      "aria-label": "Items shown",
      onchange: event => change({ limit: Number(event.target.value) }),
    }, sizes.map(sizeOption)),
    h("select", { "aria-label": "Scale", onchange: event => change({ scale: event.target.value }) },
      Object.entries(SCALES).map(([value, { title }]) =>
        h("option", { value, selected: value === query.scale }, title))));
}

/** @param {Pick<Standings, "rows" | "unsampled">} board @param {Scale} scale */
export function standings({ rows, unsampled }, scale, id = "standings") {
  const axis = axisFor(rows, scale);
  const hinted = (/** @type {string} */ text, /** @type {string} */ title) => h("span", { title }, text);
  /** @type {Column<Row>[]} */
  const draws = unsampled ? [] : [["Draws", row => whole(row.samples), "number extra"]];
  /** @type {Column<Row>[]} */
  const columns = [
    ["Rank", row => row.rank, "rank"],
    ["Item", row => [name(row.item), row.marks.map(mark => badge("plain", mark))], "item"],
    [[h("span", { class: "unseen" }, "Interval"), tickLabels(axis)], row => interval(row, scale, axis), "interval"],
    [scale.title, row => [rating(row, scale), h("small", {}, margin(row, scale))], "number strength"],
    [hinted("Could rank", "The ranks that the votes leave open"), openRanks, "number extra roomy"],
    [hinted("Chance", "The chance of being chosen from them all"), row => percent(row.probability), "number extra"],
    ...draws,
    ["Votes", row => whole(row.comparisons), "number extra roomiest"],
  ];
  const says = (/** @type {Row} */ row) => ({
    "data-says": `${row.item} ranks ${row.rank}, and could rank ${openRanks(row)}. `
      + `${scale.title} ${rating(row, scale)} ${margin(row, scale)}, from ${counted(row.comparisons, "vote")}. `
      + `Chance ${percent(row.probability)}.`,
  });
  return explorable(id, "The standings", table(rows, columns, says));
}

/** @param {Row} row */
const openRanks = row => (row.best_rank === row.worst_rank ? `${row.rank}` : `${row.best_rank}–${row.worst_rank}`);

/** @param {Row} row @param {Scale} scale @param {number} [side] Minus or plus 1, for an end of the interval. */
const onScale = (row, scale, side = 0) =>
  scale.centre + scale.unit * (row.log_strength + side * REACH * (row.se ?? 1e6));

/** @param {Row} row @param {Scale} scale */
const rating = (row, scale, side = 0) => fixed(onScale(row, scale, side), scale.digits);

/** @param {Row} row @param {Scale} scale */
const margin = (row, scale) => `±${row.se === null ? "∞" : fixed(REACH * row.se * scale.unit, scale.digits)}`;

/**
 * The axis fits the typical interval, since one barely compared item would otherwise squeeze the rest to dots.
 * @param {Row[]} rows
 * @param {Scale} scale
 */
function axisFor(rows, scale) {
  const values = rows.map(row => onScale(row, scale));
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const errors = rows.map(row => row.se ?? 1).sort((a, b) => a - b);
  const typicalError = errors[Math.floor(0.75 * errors.length)];
  const room = 1.2 * REACH * scale.unit * typicalError + 0.04 * (most - least) || scale.unit;
  const [low, high] = [least - room, most + room];

  const power = 10 ** Math.floor(Math.log10((high - low) / 5));
  const step = power * ([1, 2, 5].find(factor => (high - low) / (factor * power) <= 6) ?? 10);
  const ticks = [];
  for (let index = Math.ceil(low / step); index * step <= high; index++) ticks.push(index * step);
  return {
    ticks,
    digits: Math.max(0, -Math.floor(Math.log10(step) + 1e-9)),
    at: (/** @type {number} */ value) => along((value - low) / (high - low)),
  };
}

/** @param {ReturnType<typeof axisFor>} axis */
const tickLabels = axis =>
  svg("svg", { "aria-hidden": "true" },
    axis.ticks.map(tick => svg("text", { x: axis.at(tick), y: "50%" }, fixed(tick, axis.digits))));

/** @param {Row} row @param {Scale} scale @param {ReturnType<typeof axisFor>} axis */
function interval(row, scale, axis) {
  const [lower, centre, upper] = [-1, 0, 1].map(side => axis.at(onScale(row, scale, side)));
  const label = row.se === null ? "unbounded" : `${rating(row, scale, -1)} to ${rating(row, scale, 1)}`;
  return svg("svg", { role: "img", "aria-label": label },
    axis.ticks.map(tick => svg("line", { class: "grid", x1: axis.at(tick), x2: axis.at(tick), y1: 0, y2: "100%" })),
    svg("line", { class: "reach", x1: lower, x2: upper, y1: "50%", y2: "50%" }),
    svg("circle", { cx: centre, cy: "50%", r: 3.5 }));
}
