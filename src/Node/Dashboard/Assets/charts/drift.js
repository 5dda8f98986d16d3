// Whether the strengths moved over the dates of the rows.
/// <reference path="./fit.d.ts" />
import { chance, counted, whole } from "../common/format.js";
import { card, footnote, name, notice, table } from "../common/parts.js";
import { change, unitOf } from "./terms.js";

const MOST_LISTED = 10;

/** @param {Drift} drift @param {Scale} scale */
export function driftCard(drift, scale) {
  const listed = drift.items.slice(0, MOST_LISTED);
  return card("drift", "Change over time", "One strength for each item assumes that it stayed the same on every date.",
    finding(drift),
    listed.length > 0 && table(listed, [
      ["Item", moved => name(moved.item), "item"],
      [`Change in ${unitOf(scale)}`, moved => change(moved.change, scale), "number"],
      ["Evidence", moved => chance(moved.p_value), "number quiet"],
    ]),
    listed.length > 0 && footnote(
      "The change is roughly that from an item's first comparison to its last. One near 0 moved and came back.",
      drift.items.length > listed.length && ` These are the clearest ${listed.length}.`));
}

/** @param {Drift} drift */
function finding({ p_value, tested, items }) {
  if (p_value === null) {
    return notice("plain", "It cannot be tested.", "No item has enough comparisons on different dates.");
  }
  if (items.length === 0) {
    return notice("good", "No strength clearly moved.", `${counted(tested, "item")} tested (${chance(p_value)}).`);
  }
  return notice("warn", `${whole(items.length)} of ${counted(tested, "item")} tested clearly moved.`,
    "A fit of all the dates gives only their averages. For recent strengths, set a half-life or keep the later rows.");
}
