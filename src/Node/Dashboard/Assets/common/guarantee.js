// What a run's samples promise, and on what conditions. Each sentence is a claim about the samplers: change it only with them.
import { h } from "./dom.js";
import { counted, fixed, whole } from "./format.js";
import { card } from "./parts.js";

const LEAN = "the last few samples lean slightly toward items that come out quickly";

/** @type {Record<string, string>} */
const CUTS = { input_exhausted: "The end of the input", budget_exhausted: "The end of the budget", cancelled: "Cancelling" };

/** @param {Outcome} run */
export const isSimulated = run => run.source.startsWith("sim:");

/** @param {Outcome} run @param {Insight} [insight] */
export function guaranteeCard(run, insight) {
  const points = [insight?.model?.violated ? departure(insight.model.misfit) : model(run), pairings(run), ending(run), items(run)];
  return card("guarantee", "What the samples guarantee", null,
    h("dl", { class: "points" }, points.map(([term, text]) => h("div", {}, h("dt", {}, term), h("dd", {}, text)))));
}

/** @param {Outcome} run */
const model = run => [
  "Exact, if the data follow the model",
  "Samples are independent draws from the true distribution, not from the estimate, provided that each item wins in proportion to a fixed strength (the Bradley-Terry-Luce model)."
    + (isSimulated(run) ? " Simulated data always do." : ""),
];

/** @param {number} misfit */
const departure = misfit => [
  h("span", { class: "warn toned" }, "Not exact: these data depart from the model"),
  "Exactness needs each item to win in proportion to a fixed strength (the Bradley-Terry-Luce model). "
    + `Here win rates differ from that by about ${fixed(100 * misfit, 1)} percentage points beyond chance, so no single distribution lies behind the samples.`,
];

/** @param {Outcome} run */
function pairings(run) {
  if (isSimulated(run)) return ["Pairings are random", "The simulator picks them without regard to results, which suits every method."];
  if (run.method === "forest") {
    return ["Pairings must not depend on results", "Knockout cups and matchmaking by rating break this, and bias forest. For such data use cftp, with the rows in the order they happened."];
  }
  return [
    "Pairings may depend on earlier results",
    `That needs the comparisons in the order they happened, never sorted by who won.${run.source === "file" ? " A file is shuffled unless its row order is kept." : ""}`,
  ];
}

/** @param {Outcome} run */
function ending(run) {
  if (run.method === "forest") return ["Stopping adds no bias", "Forest's samples stay exact when the input or the budget runs out, or the run is cancelled."];
  if (run.cut_attempts > 0) {
    return ["Some attempts were cut short", `Retiring items cut ${counted(run.cut_attempts, "attempt")}. Before each cut, and before any early end of the run, ${LEAN}.`];
  }
  if (run.status === "completed") return ["No attempt was cut short", "The run reached its count, so its ending adds no bias."];
  if (run.status === "running") return ["An early end adds a slight bias", `If the input or the budget runs out, or the run is cancelled, ${LEAN}.`];
  return ["The last few samples lean slightly", `${CUTS[run.status]} cut an attempt short, so ${LEAN}. A count well within reach avoids this.`];
}

/** @param {Outcome} run */
function items(run) {
  const now = run.epoch_items === run.item_count ? `all ${counted(run.item_count, "item")}` : `${whole(run.epoch_items)} of the ${counted(run.item_count, "item")}`;
  return [
    "Drawn among the epoch's items",
    `A run goes in stages called epochs, and each sample is drawn among the items of its own.${run.sample_count > 0 ? ` The latest holds ${now}.` : ""}`,
  ];
}
