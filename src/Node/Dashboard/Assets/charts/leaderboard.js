import { h, svg } from "../common/dom.js";
import { NONE, along, counted, fixed, percent, whole } from "../common/format.js";
import { badge, button, card, empty, footnote, name, table } from "../common/parts.js";

export const MOST_ROWS = 1000;

const SIZES = [10, 25, 100, MOST_ROWS];
const REACH = 1.959964;

/** @type {Record<string, Scale>} */
const SCALES = {
  log: { title: "Log-strength", centre: 0, unit: 1, digits: 2 },
  elo: { title: "Elo", centre: 1000, unit: 400 / Math.LN10, digits: 0 },
};

/** @returns {Query} */
export const firstQuery = () => ({ search: "", limit: SIZES[0], scale: "log" });

/** @param {Insight} insight @param {Query} query @param {(change: Partial<Query>) => void} change */
export function leaderboardCard(insight, query, change) {
  const { rows, matches } = insight;
  const more = SIZES.find(size => size > query.limit);
  return card("leaderboard", "Leaderboard", `Estimated from ${counted(insight.comparisons, "comparison")}, with 95% intervals.`,
    controls(insight, query, change),
    rows.length === 0 ? empty("No item matches the search.") : standings(insight, SCALES[query.scale]),
    h("div", { class: "paging" },
      h("span", { role: "status" }, insight.item_count > SIZES[0] && `Showing ${whole(rows.length)} of ${counted(matches, query.search ? "matching item" : "item")}`),
      matches > rows.length && more && button("Show more", () => change({ limit: more })),
      rows.length > SIZES[0] && button("Show fewer", () => change({ limit: SIZES[0] }))),
    !insight.converged && footnote("The fit did not converge, so these values are not its maximum."),
    insight.prior > 0 && footnote("The data alone do not fix every strength, as when an item never loses. A weak prior places the marked items."),
    !insight.exact_errors && footnote("With this many items the intervals are approximate."));
}

/** @param {Insight} insight @param {Query} query @param {(change: Partial<Query>) => void} change */
const controls = (insight, query, change) =>
  h("div", { class: "tools" },
    insight.item_count > SIZES[0] && h("input", {
      type: "search", "aria-label": "Search items", placeholder: "Search: one, another", maxlength: 500, oninput: event => change({ search: event.target.value }),
    }),
    h("select", { "aria-label": "Scale", onchange: event => change({ scale: event.target.value }) },
      Object.entries(SCALES).map(([value, scale]) => h("option", { value, selected: value === query.scale }, scale.title))));

/** @param {Insight} insight @param {Scale} scale */
function standings({ rows, bottlenecks }, scale) {
  const axis = axisFor(rows, scale);
  return table(rows, [
    ["Rank", row => [row.rank, row.best_rank !== row.worst_rank && h("small", { class: "extra", title: "The ranks that the data leave open" }, `${row.best_rank}–${row.worst_rank}`)], "rank"],
    ["Item", row => [name(row.item), bottlenecks.includes(row.item) && badge("warn", "bottleneck"), row.marks.map(mark => badge("plain", mark))], "item"],
    [[h("span", { class: "unseen" }, "Interval"), tickLabels(axis)], row => interval(row, scale, axis), "interval"],
    [scale.title, row => [fixed(onScale(row, scale), scale.digits), h("small", {}, `±${row.se === null ? "∞" : fixed(REACH * row.se * scale.unit, scale.digits)}`)], "number strength"],
    [h("span", { title: "The estimated chance of being chosen from all the items" }, "Chance"), row => percent(row.probability), "number extra"],
    ["Samples", row => (row.samples > 0 ? whole(row.samples) : NONE), "number extra"],
    ["Comparisons", row => whole(row.comparisons), "number extra roomy"],
  ]);
}

/** @param {Row} row @param {Scale} scale @param {number} [side] Minus or plus 1, for an end of the interval. */
const onScale = (row, scale, side = 0) => scale.centre + scale.unit * (row.log_strength + side * REACH * (row.se ?? 1e6));

/** The axis fits the typical interval, since one barely compared item would otherwise squeeze the rest to dots. @param {Row[]} rows @param {Scale} scale */
function axisFor(rows, scale) {
  const values = rows.map(row => onScale(row, scale));
  const errors = rows.map(row => row.se ?? 1).sort((a, b) => a - b);
  const margin = 1.2 * REACH * scale.unit * errors[Math.floor(0.75 * errors.length)] + 0.04 * (Math.max(...values) - Math.min(...values)) || scale.unit;
  const [low, high] = [Math.min(...values) - margin, Math.max(...values) + margin];
  const power = 10 ** Math.floor(Math.log10((high - low) / 5));
  const step = power * ([1, 2, 5].find(factor => (high - low) / (factor * power) <= 6) ?? 10);
  const ticks = [];
  for (let index = Math.ceil(low / step); index * step <= high; index++) ticks.push(index * step);
  return { ticks, digits: Math.max(0, -Math.floor(Math.log10(step) + 1e-9)), at: (/** @type {number} */ value) => along((value - low) / (high - low)) };
}

/** @param {ReturnType<typeof axisFor>} axis */
const tickLabels = axis => svg("svg", { "aria-hidden": "true" }, axis.ticks.map(tick => svg("text", { x: axis.at(tick), y: "50%" }, fixed(tick, axis.digits))));

/** @param {Row} row @param {Scale} scale @param {ReturnType<typeof axisFor>} axis */
function interval(row, scale, axis) {
  const [lower, upper] = [onScale(row, scale, -1), onScale(row, scale, 1)];
  return svg("svg", { role: "img", "aria-label": row.se === null ? "unbounded" : `${fixed(lower, scale.digits)} to ${fixed(upper, scale.digits)}` },
    axis.ticks.map(tick => svg("line", { class: "grid", x1: axis.at(tick), x2: axis.at(tick), y1: 0, y2: "100%" })),
    svg("line", { class: "reach", x1: axis.at(lower), x2: axis.at(upper), y1: "50%", y2: "50%" }),
    svg("circle", { cx: axis.at(onScale(row, scale)), cy: "50%", r: 3.5 }));
}
