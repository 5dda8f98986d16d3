// A feed's items, and a command that sends it a vote.
/// <reference path="./feeds.d.ts" />
import { nodeUrl } from "../app/address.js";
import { session } from "../app/api.js";
import { copyable } from "../app/controls.js";
import { field, select } from "../app/fields.js";
import { h } from "../common/dom.js";
import { counted, whole } from "../common/format.js";
import { shortenedApart } from "../common/names.js";
import { badge, card, footnote, name } from "../common/parts.js";

const MOST_LISTED = 60;
const EXAMPLES = ["Tea", "Coffee"];

/** @typedef {{ winner: string, loser: string }} Vote */

/**
 * @param {PageContext} page
 * @param {string} id
 * @param {string[]} items
 * @param {[Vote, (changed: Partial<Vote>) => void]} chosen
 */
export function sendCard(page, id, items, [chosen, choose]) {
  const isListed = items.length >= 2;
  const winner = pick(chosen.winner, isListed ? items : EXAMPLES, isListed);
  const opponents = (isListed ? items : EXAMPLES).filter(item => item !== winner);
  const loser = pick(chosen.loser, opponents, isListed);

  /** @param {keyof Vote} side @param {string} value @param {string[]} choices */
  function control(side, value, choices) {
    const set = (/** @type {string} */ item) => choose({ [side]: item });
    const labels = shortenedApart(choices, 60);
    /** @type {[string, string][]} */
    const options = choices.map((item, index) => [item, labels[index]]);
    return isListed
      ? select(side, options, value, set)
      : h("input", { name: side, placeholder: value, value: chosen[side], oninput: event => set(event.target.value) });
  }

  const hasToken = session.token !== null;
  const lead = "Paste this into a terminal, or have your app make the same request. Each run of it counts as a vote.";
  return card("push", "Send a vote", lead,
    h("div", { class: "row" },
      field("Winner", control("winner", winner, items)),
      field("Loser", control("loser", loser, opponents))),
    h("div", { class: hasToken && "ends-in-secret" }, copyable(page, voteCommand(id, { winner, loser }))),
    footnote(hasToken && "The command holds this node's API token, so keep it to yourself. ",
      "To send many votes at once, give a JSON list, or CSV with the header winner,loser."));
}

/** @param {Run} feed @param {FeedHistory} history */
export function itemsCard(feed, { items, item_count: count }) {
  if (count === 0) return null;
  const lacking = new Set(feed.flow?.reason === "items" ? feed.waiting_for : []);
  const listed = items.toSorted((a, b) => Number(lacking.has(b)) - Number(lacking.has(a))).slice(0, MOST_LISTED);
  const outside = feed.item_count - count;
  return card("items", "Items", `Draws are among these ${whole(count)}.`,
    h("ul", { class: "chips one-line" },
      listed.map(item => h("li", {}, name(item), lacking.has(item) && badge("bad", "needs votes")))),
    count > MOST_LISTED && footnote(`And ${whole(count - MOST_LISTED)} more, which the leaderboard's search finds.`),
    outside > 0 && footnote(`The leaderboard has ${counted(outside, "other name")}, left out of the draws.`));
}

/** @param {string} given @param {string[]} choices @param {boolean} mustBeAmong */
const pick = (given, choices, mustBeAmong) =>
  (given.trim() === "" || (mustBeAmong && !choices.includes(given)) ? choices[0] : given);

/** The token comes last, where the styles blur it. @param {string} id @param {Vote} vote */
function voteCommand(id, { winner, loser }) {
  const url = nodeUrl(`v1/runs/${id}/comparisons`);
  const words = [
    "curl",
    ...(/[[{]/.test(url) ? ["--globoff"] : []),
    url,
    "-H", "Content-Type: application/json",
    "-d", `{"winner": ${jsonText(winner)}, "loser": ${jsonText(loser)}}`,
    ...(session.token === null ? [] : ["-H", `Authorization: Bearer ${session.token}`]),
  ];
  return words.map(shellWord).join(" ");
}

/** It also escapes whatever a shell, a terminal or the clipboard might change. @param {string} text */
function jsonText(text) {
  const escapeUnit = (/** @type {string} */ unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const safe = text.replace(/["'\\\p{C}]|[^\P{Z} ]/gu, letter => letter.split("").map(escapeUnit).join(""));
  return `"${safe}"`;
}

/** @param {string} word */
const shellWord = word => (/^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
