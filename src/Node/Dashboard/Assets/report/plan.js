// What `dsampler plan` says of the same input.
import { h } from "../common/dom.js";
import { counted, rough, whole } from "../common/format.js";
import { badge, card, footnote, name, pair, table } from "../common/parts.js";
import { obstacles } from "../common/shortfall.js";

/** @param {Plan} plan @param {Outcome} run */
export const planCard = (plan, run) =>
  card("plan", "What these comparisons can give", "The forecast of dsampler plan, for one pass over the input.",
    pair(h("div", {}, plan.can_sample ? forecasts(plan, run) : h("p", { class: "prose" }, "No method can give a sample. ", obstacles(plan))), remedies(plan)));

/** @param {Plan} plan @param {Outcome} run */
function forecasts(plan, run) {
  const figure = (/** @type {number | null | undefined} */ value) => (value == null ? "out of reach" : value < 0.1 ? "<0.1" : rough(value));
  /** @type {Column<[string, Forecast]>[]} */
  const forCount = run.count === null ? [] : [[`Cost of ${whole(run.count)}`, ([, forecast]) => figure(forecast.comparisons_for_count), "number extra"]];
  return [
    table(Object.entries(plan.methods), [
      ["Method", ([method]) => [method, method === plan.best_method && badge("good", "advised")], "item"],
      ["Cost per sample", ([, forecast]) => figure(forecast.comparisons_per_sample), "number"],
      ["Samples", ([, forecast]) => figure(forecast.expected_samples), "number"],
      ...forCount,
    ]),
    footnote(`Costs are in comparisons. No exact method can average less than the floor of ${rough(plan.floor)}, or give more than about ${rough(plan.most_samples)} samples. `,
      `The design's Fiedler value is ${rough(plan.fiedler)}.`),
  ];
}

/** @param {Plan} plan */
const remedies = plan =>
  h("dl", { class: "points stacked" },
    plan.min_comparisons.length > 0 && h("div", {}, h("dt", {}, "For more samples, leave out rare items"), plan.min_comparisons.map(least =>
      h("dd", {}, `A minimum of ${counted(least.value, "comparison")} for each item keeps ${counted(least.items, "item")}, and gives about ${rough(Math.round(least.expected_samples))} samples.`))),
    plan.next_pairs.length > 0 && h("div", {}, h("dt", {}, plan.groups > 1 ? "To link the groups, compare" : "The pairs most worth comparing next"),
      plan.next_pairs.map(next => h("dd", {}, name(next.first), " with ", name(next.second)))));
