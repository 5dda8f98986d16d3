// Shows a run's guarantee. The program decides it, and nothing here may add a rule or a claim of its own.
import { h } from "./dom.js";
import { card, notice } from "./parts.js";

/** @type {Record<string, string>} */
const TITLES = {
  cut_off: "Cut short",
  partial_items: "Not among all the items",
  selected_items: "Chosen by results",
  model_misfit: "The data depart from the model",
  side_advantage: "One side has an advantage",
  sorted_input: "Sorted by winner",
  model: "The data must follow the model",
  order: "The order must be that of time",
  pairings: "Pairings must not depend on results",
  known_items: "Only items that have appeared",
  one_run: "One draw from one file",
  silence: "Silence must not depend on the answer",
  closing_time: "The close must not follow the standings",
  both_orders: "Asked both ways",
};

/** @param {Outcome} run */
export const isSimulated = run => run.source.startsWith("sim:");

/** The caveats of the samples that a run has. @param {Outcome} run */
export const caveatsOf = run => (run.sample_count > 0 ? (run.guarantee?.caveats ?? []) : []);

/** @param {Outcome} run */
export const caveatNotices = run => caveatsOf(run).map(caveat => notice("warn", `${titleOf(caveat)}.`, caveat.text));

/** @param {Outcome} run @param {Caveat[]} [shown] */
export const guaranteeCard = (run, shown) =>
  card("guarantee", "What the draws guarantee", null, guaranteePoints(run, shown));

/** @param {Outcome} run @param {Caveat[]} [shown] The caveats that the page has beside the draws. */
export function guaranteePoints(run, shown = []) {
  const { caveats, conditions } = run.guarantee ?? { caveats: [], conditions: [] };
  const lead = caveats.length === 0
    ? "Nothing is known against them. They are exact on these conditions."
    : "They have caveats, and rest on these conditions too.";
  const others = caveats.filter(caveat => !shown.includes(caveat));
  const points = [
    ...others.map(caveat => point(h("span", { class: "warn toned" }, titleOf(caveat)), caveat.text)),
    ...conditions.map(condition => point(titleOf(condition), condition.text)),
  ];
  return [h("p", { class: "lead" }, lead), h("dl", { class: "points" }, points)];
}

/** @param {Caveat} caveat */
const titleOf = caveat => TITLES[caveat.code] ?? caveat.code;

/** @param {Child} title @param {string} text */
const point = (title, text) => h("div", {}, h("dt", {}, title), h("dd", {}, text));
