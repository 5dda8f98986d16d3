// What the owner and the voters both see: the winners, the standings, and how to check the draw.
import { h } from "../common/dom.js";
import { along, counted, percent, whole } from "../common/format.js";
import { badge, button, card, command, empty, footnote, name, notice, table, winner } from "../common/parts.js";
import { picture } from "./pictures.js";

const FIRST_ROWS = 25;
const MOST_PICTURES = 12;

/** @param {Ballot} ballot @param {PollResult} result @param {PictureOf} pictureOf */
export function winnersCard(ballot, result, pictureOf) {
  const { winners } = result;
  const lead = `Drawn by lot from ${counted(result.answers, "answer")}. The more the voters like an item, the better `
    + "its chance, so the favourite does not always win.";
  const place = (/** @type {string} */ item, /** @type {number} */ index) =>
    h("li", {},
      index < MOST_PICTURES && picture(pictureOf(item)),
      winner(ballot.winners === 1 ? "Winner" : `Winner ${index + 1}`, item));
  return card("winners", ballot.winners === 1 ? "The winner" : "The winners", winners.length > 0 && lead,
    winners.length > 0 && h("ol", { class: "winners" }, winners.map(place)),
    winners.length < ballot.winners && shortNotice(ballot, result),
    winners.length > 0 && result.guarantee.caveats.map(caveat => notice("warn", "Caveat.", caveat.text)));
}

/** @param {Ballot} ballot @param {PollResult} result */
function shortNotice(ballot, result) {
  const drawn = result.winners.length;
  const title = drawn === 0 ? "No winner was drawn." : `Only ${whole(drawn)} of ${whole(ballot.winners)} were drawn.`;
  return notice("warn", title, result.shortfall ?? "The poll was cancelled.");
}

/** @param {PollStanding[]} rows @param {string[]} winners */
export function standings(rows, winners = []) {
  if (rows.every(row => row.comparisons === 0)) return empty("Nobody has chosen between two items yet.");
  const largest = rows[0].probability;
  const range = (/** @type {PollStanding} */ row) =>
    row.best_rank === row.worst_rank ? row.rank : `${row.best_rank}–${row.worst_rank}`;
  const bar = (/** @type {PollStanding} */ row) =>
    h("span", { class: "share", "--share": along(row.probability / largest) }, percent(row.probability));
  /** @type {Column<PollStanding>[]} */
  const columns = [
    ["Rank", row => row.rank, "rank"],
    ["Item", row => [name(row.item), winners.includes(row.item) && badge("good", "drawn")], "item"],
    ["Chance", bar, "chance"],
    ["Chosen", row => `${whole(row.wins)} of ${whole(row.comparisons)}`, "number"],
    ["Could rank", range, "number extra"],
  ];
  const rest = rows.slice(FIRST_ROWS);
  return [
    table(rows.slice(0, FIRST_ROWS), columns),
    rest.length > 0 && h("details", {}, h("summary", {}, counted(rest.length, "more item")), table(rest, columns)),
    footnote("The chance is that of being drawn first, as estimated from the answers."),
  ];
}

/** @param {PollResult} result */
export const leaderboardCard = result =>
  card("standings", "Leaderboard", `From ${counted(result.voters, "voter")}.`,
    standings(result.leaderboard.items, result.winners));

/** @param {string} id @param {PollFacts} poll @param {() => unknown} download @param {Child} [more] */
export const checkCard = (id, poll, download, more) =>
  card("check", "Check the draw",
    "The transcript holds the seed and every answer, under voters' numbers. Anyone can repeat the draw from it.",
    h("p", { class: "prose" }, button("Download transcript", download)),
    command(`dsampler verify ${transcriptName(id)}`),
    seedFacts(poll),
    more);

/** @param {string} id */
export const transcriptName = id => `poll-${id}.json`;

/** @param {PollFacts} poll */
export const seedFacts = poll =>
  h("dl", { class: "points stacked" },
    h("div", {}, h("dt", {}, "The seed's hash"), h("dd", {}, h("code", { id: "seed-hash" }, poll.seed_hash))),
    h("div", {}, h("dt", {}, "The seed"), h("dd", {},
      poll.seed === null
        ? "It decides the lot, and is hidden from everyone until the end. The hash proves that it is already fixed."
        : h("code", { id: "seed" }, poll.seed))));
