import { h, svg } from "../common/dom.js";
import { along, counted, fixed, percent, whole } from "../common/format.js";
import { badge, card, empty, footnote, name, table } from "../common/parts.js";

const SIZES = [10, 25, 100, 1000];
const REACH = 1.959964;

/** @type {Record<string, Scale>} */
export const SCALES = {
  log: { title: "Log-strength", centre: 0, unit: 1, digits: 2 },
  elo: { title: "Elo", centre: 1000, unit: 400 / Math.LN10, digits: 0 },
};

/** @returns {Query} */
export const firstQuery = () => ({ search: "", limit: SIZES[0], scale: "log" });

/** @param {Insight} insight @param {Query} query @param {(change: Partial<Query>) => void} change */
export function leaderboardCard(insight, query, change) {
  const { rows, matches } = insight;
  return card("leaderboard", "Leaderboard", `Estimated from ${counted(insight.comparisons, "comparison")}, with 95% intervals.`,
    controls(insight, query, change),
    rows.length === 0 ? empty("No item matches the search.") : standings(insight, SCALES[query.scale]),
    insight.item_count > SIZES[0] && footnote(h("span", { role: "status" },
      `Showing ${whole(rows.length)} of ${counted(matches, matches < insight.item_count ? "matching item" : "item")}.`, query.search !== "" && " Commas separate several searches.")),
    !insight.converged && footnote("The fit did not converge, so these values are not its maximum."),
    insight.prior > 0 && footnote("The data alone do not fix every strength, as when an item never loses. A weak prior places the marked items."),
    !insight.exact_errors && footnote("With this many items the intervals are approximate."));
}

/** @param {Insight} insight @param {Query} query @param {(change: Partial<Query>) => void} change */
const controls = (insight, query, change) =>
  h("div", { class: "tools" },
    insight.item_count > SIZES[0] && h("input", {
      type: "search", "aria-label": "Search items", placeholder: "Search items", maxlength: 500, value: query.search, oninput: event => change({ search: event.target.value }),
    }),
    insight.item_count > SIZES[0] && h("select", { "aria-label": "Items shown", onchange: event => change({ limit: Number(event.target.value) }) },
      SIZES.filter((_, index) => index === 0 || SIZES[index - 1] < insight.item_count)
        .map(size => h("option", { value: size, selected: size === query.limit }, size < insight.item_count ? `Top ${whole(size)}` : "All"))),
    h("select", { "aria-label": "Scale", onchange: event => change({ scale: event.target.value }) },
      Object.entries(SCALES).map(([value, scale]) => h("option", { value, selected: value === query.scale }, scale.title))));

/** @param {Insight} insight @param {Scale} scale */
export function standings(insight, scale) {
  const axis = axisFor(insight.rows, scale);
  return table(insight.rows, [
    ["Rank", row => row.rank, "rank"],
    ["Item", row => [name(row.item), row.marks.map(mark => badge("plain", mark))], "item"],
    [[h("span", { class: "unseen" }, "Interval"), tickLabels(axis)], row => interval(row, scale, axis), "interval"],
    [scale.title, row => [fixed(onScale(row, scale), scale.digits), h("small", {}, `±${row.se === null ? "∞" : fixed(REACH * row.se * scale.unit, scale.digits)}`)], "number strength"],
    [h("span", { title: "The ranks that the data leave open" }, "Could rank"), row => (row.best_rank === row.worst_rank ? row.rank : `${row.best_rank}–${row.worst_rank}`), "number extra roomy"],
    [h("span", { title: "The estimated chance of being chosen from all the items" }, "Chance"), row => percent(row.probability), "number extra"],
    ...(insight.unsampled ? [] : [["Samples", row => whole(row.samples), "number extra"]]),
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
