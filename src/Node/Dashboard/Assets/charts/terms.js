// What was fitted besides the strengths: an advantage, features and ties, and how far each moved the items.
/// <reference path="./fit.d.ts" />
import { h } from "../common/dom.js";
import { NONE, counted, fixed, percent, whole } from "../common/format.js";
import { card, footnote, name, table } from "../common/parts.js";

const MOST_MOVED = 10;
const DIGITS = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/**
 * @param {Term[]} terms
 * @param {number} tieChance The chance that equal items tie.
 * @param {Scale} scale
 */
export function termsTable(terms, tieChance, scale) {
  return table(terms, [
    ["Effect", term => name(term.term), "item"],
    ["Estimate", term => significant(term.estimate), "number"],
    ["95% interval", term => `${significant(term.lower)} to ${significant(term.upper)}`, "number extra"],
    ["Meaning", term => meaning(term, tieChance, scale), "meaning"],
  ]);
}

/** @param {Board} board @param {Scale} scale */
export function termsCard(board, scale) {
  const lead = "What was measured besides the ratings. An interval that holds 0 leaves an effect in doubt.";
  return card("terms", "What else counts", lead, termsTable(board.terms, board.tie_chance, scale));
}

/**
 * Null if no term can move an item.
 * @param {MovedRow[]} rows Those that the search matches.
 * @param {Scale} scale
 */
export function movesCard(rows, scale) {
  const terms = rows[0]?.moved?.map(move => move.term);
  if (!terms) return null;

  const furthest = rows.toSorted((a, b) => distance(b) - distance(a)).slice(0, MOST_MOVED);
  /** @type {Column<MovedRow>[]} */
  const columns = terms.map((term, index) => [name(term), row => moveCell(row.moved?.[index], scale), "number"]);
  const lead = `The change in ${unitOf(scale)} and in rank, against the same fit without that effect.`;
  const listed = `The ${MOST_MOVED} of ${counted(rows.length, "item")} that moved most. The search finds others.`;
  return card("moves", "How far items moved", lead,
    table(furthest, [["Item", row => name(row.item), "item"], ...columns]),
    rows.length > MOST_MOVED && footnote(listed));
}

/** With its sign. @param {number} logStrength @param {Scale} scale */
export function change(logStrength, scale) {
  const text = fixed(logStrength * scale.unit, scale.digits);
  return Number(text) > 0 ? `+${text}` : text;
}

/** @param {Scale} scale */
export const unitOf = scale => (scale.unit === 1 ? "log-strength" : "Elo");

/** @param {MovedRow} row */
const distance = row => Math.max(...(row.moved ?? []).map(move => Math.abs(move.log_strength ?? 0)));

/** @param {Move | undefined} move @param {Scale} scale */
function moveCell(move, scale) {
  if (!move || move.log_strength === null) return NONE;
  const direction = move.ranks > 0 ? "up" : "down";
  const places = move.ranks === 0 ? "" : `${direction}\u00a0${whole(Math.abs(move.ranks))}`;
  return [change(move.log_strength, scale), h("small", { class: "places" }, places)];
}

/** A feature's unit may be of any size. @param {number | null} value */
const significant = value => (value === null ? NONE : DIGITS.format(value).replace("-", "−"));

/** @param {Term} term @param {number} tieChance @param {Scale} scale */
function meaning({ term, estimate }, tieChance, scale) {
  if (term === "tie") return `Equal items tie ${percent(tieChance)} of the time.`;
  if (estimate === null) return NONE;
  const worth = `${significant(estimate * scale.unit)} in ${unitOf(scale)}`;
  return term === "advantage" ? `Being first or at home is worth ${worth}.` : `A lead of one unit is worth ${worth}.`;
}
