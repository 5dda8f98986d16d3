// Whether the results follow the model. The thresholds are those of `dsampler plan`.
import { h } from "../common/dom.js";
import { chance, fixed, percent, whole } from "../common/format.js";
import { card, footnote, name, notice, table } from "../common/parts.js";

const MOST_CYCLES = 2;

/** A word, and what it means. @param {Model} model @returns {[string, string]} */
export function verdict({ violated, p_value }) {
  if (violated) return ["Fails", "the data depart from the model"];
  if (p_value === null) return ["Untested", "these pairings cannot test it"];
  return p_value < 0.01 ? ["In doubt", "the data may depart from it"] : ["Passes", "no departure was found"];
}

/** @param {Model} model */
export const modelCard = model =>
  card("model", "Model check", "The model says that each item wins in proportion to one fixed strength.",
    spread(model),
    position(model.first_position),
    model.p_value !== null && table(model.worst_pairs, [
      ["Pairs that fit worst", pair => [name(pair.first), h("span", { class: "quiet" }, " v "), name(pair.second)], "item"],
      ["Record", pair => `${whole(pair.wins)}–${whole(pair.losses)}`, "number"],
      ["Expected", pair => `${whole(pair.expected_wins)}–${whole(pair.wins + pair.losses - Math.round(pair.expected_wins))}`, "number quiet"],
    ]),
    model.cycles.slice(0, MOST_CYCLES).map(({ items: [a, b, c] }) => footnote("A cycle: ", name(a), " beats ", name(b), ", which beats ", name(c), ", which beats ", name(a), ".")),
    model.suggestions?.map(suggestion => footnote(suggestion.text)));

/** @param {Model} model */
function spread({ p_value, misfit }) {
  if (p_value === null) return notice("plain", "It cannot be tested.", "That takes cycles of pairs that met more than once.");
  if (p_value >= 0.01) return notice("good", "Win rates fit the model.", `They stray no more than chance explains (${chance(p_value)}).`);
  return notice("warn", p_value < 1e-4 && misfit >= 0.01 ? "Win rates do not fit the model." : "Win rates may not fit the model.",
    `They differ from the fit's by about ${fixed(100 * misfit, 1)} percentage points beyond chance (${chance(p_value)}).`);
}

/** @param {Model["first_position"]} first */
function position(first) {
  if (first === null) return null;
  const fact = `The side listed first wins ${percent(first.win_share)} of comparisons (${chance(first.p_value)}, given the strengths).`;
  return first.p_value < 1e-4 && Math.abs(first.log_odds) >= 0.04 ? notice("warn", "Position matters.", fact) : footnote(fact);
}
