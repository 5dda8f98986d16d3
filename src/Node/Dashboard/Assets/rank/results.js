// The leaderboard of a file, and all that was fitted with it.
/// <reference path="./rank.d.ts" />
/// <reference path="../charts/fit.d.ts" />
import { driftCard } from "../charts/drift.js";
import { heatMapCard } from "../charts/heatmap.js";
import { leaderboardCard, matching, scaleOf } from "../charts/leaderboard.js";
import { largestSlice, slicesCard } from "../charts/slices.js";
import { movesCard, termsCard } from "../charts/terms.js";
import { h, unlessSame } from "../common/dom.js";
import { counted } from "../common/format.js";
import { card, names, winner } from "../common/parts.js";
import { causeOf, isTaken, remediesOf } from "./advice.js";

/** @typedef {Query & { slice: string }} ResultQuery */

/** Who is first, and how sure that is. @param {Board} board */
export function leader({ rows, item_count, comparisons }) {
  const [first, ...others] = rows;
  const rivals = others.filter(row => row.best_rank === 1).map(row => row.item);
  const isMarked = first.marks.length > 0;
  const doubt = rivals.length === 0
    ? "Its lead is clear."
    : ["The votes leave open that ", names(rivals, 3, "or"), " is really first."];
  return h("div", { id: "leader", class: "card" },
    winner("Ranks first", first.item),
    h("p", {},
      `Among ${counted(item_count, "item")}, from ${counted(comparisons, "vote")}. `,
      isMarked ? `It is marked ${first.marks.join(" and ")}, so the votes alone cannot place it.` : doubt));
}

/** @param {ReportFit} fit @param {ResultQuery} query @param {(changed: Partial<ResultQuery>) => void} change */
export function boardCard({ board }, query, change) {
  return unlessSame("leaderboard", [board, query.search, query.limit, query.scale], () => {
    const found = matching(board.rows, query.search);
    const shown = { ...board, rows: found.slice(0, query.limit), matches: found.length, unsampled: true };
    return leaderboardCard(shown, query, change);
  });
}

/** @param {ReportFit} fit @param {ResultQuery} query @param {(changed: Partial<ResultQuery>) => void} change */
export function modelCards({ board, by, drift }, query, change) {
  const scale = scaleOf(query);
  const search = (/** @type {Row[]} */ rows) => matching(rows, query.search);
  const found = matching(board.rows, query.search);
  const named = by?.slices.findIndex(slice => `=${slice.value}` === query.slice) ?? -1;
  const choose = (/** @type {number} */ index) => change({ slice: `=${by?.slices[index].value}` });
  const view = { chosen: named < 0 ? largestSlice(by) : named, choose, search, limit: query.limit, scale };
  return [
    board.terms.length > 0 && termsCard(board, scale),
    by && by.slices.length > 0 && slicesCard(by, found.slice(0, query.limit), view),
    movesCard(found, scale),
    drift && driftCard(drift, scale),
  ];
}

/** @param {Advice[]} notes Those of the fit. @param {Advice[]} suggestions @param {Choices} choices */
export function suggestionsCard(notes, suggestions, choices) {
  const warnings = notes.filter(note => note.is_warning);
  const open = [...suggestions, ...warnings].filter(advice => !isTaken(advice, choices.settings));
  return open.length > 0 && card("suggestions", "Worth knowing", "What this file has, and the ranking leaves out.",
    adviceList(open, choices));
}

/** @param {FileLeaderboard} answer @param {Query} query @param {Choices} choices */
export function detailCards({ fit, notes: all }, query, choices) {
  const notes = all.filter(note => !note.is_warning);
  const { board } = fit;
  const listed = matching(board.rows, query.search).slice(0, query.limit);
  return [
    heatMapCard(listed, board.item_count, board.terms.length > 0),
    fit.choices.length + notes.length > 0 && card("choices", "How it was fitted", null,
      h("ul", { class: "sentences" }, fit.choices.map(choice => h("li", {}, choice))),
      adviceList(notes, choices)),
  ];
}

/** @param {Advice[]} list @param {Choices} choices */
const adviceList = (list, choices) =>
  list.map(advice => h("div", { class: "advice" }, causeOf(advice), remediesOf(advice, choices)));
