// How an uploaded file was read, so that its owner can see a misreading.
import { h } from "../common/dom.js";
import { card, notice } from "../common/parts.js";

/** @param {Run} run */
export const readingWarnings = run => (run.warnings ?? []).map(warning => notice("warn", "Check the file.", warning));

/** @param {Run} run */
export function readingCard({ reading = [] }) {
  const lines = reading.map(line => h("p", { class: "prose" }, line));
  return reading.length > 0 && card("reading", "How the file was read", null, lines);
}
