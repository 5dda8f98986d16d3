// Where the comparisons went, and what a sample costs.
import { h } from "../common/dom.js";
import { counted, percent, rough, whole } from "../common/format.js";
import { card, empty, footnote } from "../common/parts.js";
import { bars } from "./bars.js";

/** @type {[keyof Accounts, string, string][]} */
const USES = [
  ["learning", "Learning", "only tuned the sampler"],
  ["sampling", "Sampling", "went into attempts"],
  ["unused", "Unused", "waiting or left over"],
  ["skipped", "Skipped", "ties and excluded rows"],
];

/** @param {Outcome} run */
export function budgetCard({ comparisons, budget }) {
  const used = comparisons.learning + comparisons.sampling;
  return card("budget", "Where the comparisons went", `${whole(comparisons.read)} read${budget === null ? "" : `; ${whole(used)} used of a budget of ${whole(budget)}`}.`,
    h("div", { class: "split" }, USES.map(([use]) => comparisons[use] > 0 && h("span", { class: use, "--share": comparisons[use] / comparisons.read }))),
    h("table", { class: "uses" }, h("tbody", {}, USES.map(([use, title, meaning]) => h("tr", {},
      h("th", { scope: "row" }, h("span", { class: `swatch ${use}` }), title, h("small", { class: "extra" }, meaning)),
      h("td", { class: "number" }, whole(comparisons[use])),
      h("td", { class: "number quiet" }, percent(comparisons[use] / comparisons.read || 0)))))));
}

/** The floor is worked out over all the items, so it says nothing of a run that samples from only some. @param {Outcome} run @param {Insight | undefined} insight */
export function floorOf(run, insight) {
  // A run that chooses its pairs needs only one loss of each item but the sample. Distinct draws have ever fewer items.
  if (run.asking) return run.asking.distinct ? null : (run.item_count - 1) * (run.asking.both_orders ? 2 : 1);
  return run.epoch_items === run.item_count || run.sample_count === 0 ? insight?.floor ?? null : null;
}

/** @param {Outcome} run @param {Insight | undefined} insight */
export function costCard(run, insight) {
  const floor = floorOf(run, insight);
  /** @type {[string, number | null, string][]} */
  const costs = [["This run", run.cost_per_sample, "strong"], ["Predicted", insight?.floor === null ? null : run.predicted_cost_per_sample, ""], ["Floor", floor, "floor"]];
  const rows = costs.flatMap(([label, value, tone]) => (value === null ? [] : [{ label, value, tone, figures: [rough(value)] }]));
  return card("cost", "Cost of a draw", `In comparisons${run.sample_count > 0 ? `, over ${counted(run.sample_count, "draw")}` : ""}.`,
    rows.length === 0 ? empty("It appears with the first draw.") : bars(["Figure", "Comparisons"], rows),
    rows.length > 0 && footnote(run.asking ? "The run's figure counts every answer. " : "The run's figure includes learning; the prediction does not. ",
      floor !== null && `The floor${run.asking ? "" : ", estimated from these comparisons,"} is the least that any exact sampler could average.`));
}
