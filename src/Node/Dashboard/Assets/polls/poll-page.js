// A poll as its owner sees it: the link to share, turnout and standings, and after the close the winners.
import { go, nodeUrl, remembered } from "../app/address.js";
import { download, get, getBlob, send } from "../app/api.js";
import { copyable } from "../app/controls.js";
import { actions, failure, live } from "../app/live.js";
import { h } from "../common/dom.js";
import { counted, time, whole } from "../common/format.js";
import { guaranteeCard } from "../common/guarantee.js";
import { badge, button, card, empty, footnote, heading, notice, pair, tiles } from "../common/parts.js";
import { gallery } from "./pictures.js";
import { checkCard, leaderboardCard, seedFacts, standings, transcriptName, winnersCard } from "./result.js";
import { explainPoll } from "./status.js";

/**
 * @typedef {object} Seen
 * @property {Run} run
 * @property {Turnout} poll
 * @property {Ballot} ballot
 * @property {PollLink} link
 * @property {PollStanding[]} rows
 * @property {PictureOf} pictureOf
 */

/** @type {Record<string, string>} */
const NOTICE_TITLES = { loopback: "Only this computer.", local_link: "Only this computer.", no_token: "Unprotected." };

/** @param {PageContext} page @param {string} id @returns {View} */
export function pollPage(page, id) {
  const action = actions(page);
  const [settings, change] = remembered(page, { standings: "shown" });
  const source = live(page, (/** @type {Seen | undefined} */ last) => load(page, id, last));

  /** @type {(label: string, question: string, work: () => Promise<unknown>, className: string) => Element} */
  const control = (label, question, work, className) =>
    button(label, () => confirm(question) && action.run(label, work), {
      class: className,
      "aria-busy": action.busy === label && "true",
    });
  const post = (/** @type {string} */ verb) => () => send("POST", `runs/${id}/${verb}`).then(source.refresh);
  const remove = () => send("DELETE", `runs/${id}`).then(() => go("polls"));
  const saveTranscript = () => action.run("transcript", () => download(`runs/${id}/transcript`, transcriptName(id)));

  /** @param {Turnout} poll */
  const buttons = poll => [
    poll.stage === "open"
      && control("Close and draw", "Close the poll and draw? This cannot be undone.", post("close"), "primary"),
    poll.stage === "ended"
      ? control("Delete", "Delete the poll, with its answers and its transcript?", remove, "danger")
      : control("Cancel poll", "End the poll without its draw? This cannot be undone.", post("cancel"), "danger"),
  ];

  /** The owner may show this page to a room, for its QR code. @param {Seen} seen */
  function standingsCard({ rows }) {
    const isShown = settings.standings === "shown";
    const toggle = () => change({ standings: isShown ? "hidden" : "shown" });
    return card("standings", "Standings", "Voters cannot see these until the end.",
      h("div", { class: "tools" }, button(isShown ? "Hide" : "Show", toggle)),
      isShown ? standings(rows) : empty("Hidden, so that you can show this page to voters."));
  }

  return () => {
    const seen = source.value;
    if (source.error?.status === 404) return [heading("No such poll", null), empty("It may have been deleted.")];
    if (!seen) return [heading("Poll", null), failure(source, "The poll") || empty("Loading…")];
    const { run, poll, ballot } = seen;
    const state = explainPoll(run, poll);
    const facts = [badge(state.tone, state.label), h("span", {}, `Started ${time(run.created_at)}`)];
    const sameLink = footnote("Voters see all this at ", voterLink(seen.link, "the same link"), ".");
    return [
      heading(run.name || "Poll", facts, buttons(poll)),
      failure(source, "The poll"),
      action.error && notice("bad", "That did not work.", action.error),
      state.tone === "warn" && !ballot.result && notice("warn", `${state.label}.`, state.text),
      ballot.result && winnersCard(ballot, ballot.result, seen.pictureOf),
      turnout(run, poll),
      ballot.result
        ? pair(leaderboardCard(ballot.result), checkCard(id, poll, saveTranscript, sameLink))
        : pair(shareCard(page, seen.link), standingsCard(seen)),
      ballot.result ? run.sample_count > 0 && guaranteeCard(run) : fairnessCard(poll),
    ];
  };
}

/** @param {PageContext} page @param {string} id @param {Seen | undefined} last @returns {Promise<Seen>} */
async function load(page, id, last) {
  if (last?.ballot.result) return last;
  const link = last?.link ?? (await get(`polls/${id}/link?root=${encodeURIComponent(nodeUrl())}`));
  const run = await get(`runs/${id}`);
  const ballot = last && run.poll.stage !== "ended" ? last.ballot : await get(`polls/${id}`);
  const pictureOf = last?.pictureOf ?? gallery(ballot, place => getBlob(`polls/${id}/pictures/${place}`), page.render);

  // A paused poll cannot give its standings, and must still be shown.
  const isStale = run.comparisons.read !== (last?.run.comparisons.read ?? 0) && !ballot.result;
  const rows = isStale && run.paused === null ? (await get(`runs/${id}/estimate`)).items : (last?.rows ?? []);
  return { run, poll: run.poll, ballot, link, rows, pictureOf };
}

/** @param {Run} run @param {Turnout} poll */
function turnout(run, poll) {
  const afterClose = run.comparisons.read - poll.votes;
  const aboutAnswers = poll.stage !== "open" && afterClose > 0
    ? `${whole(afterClose)} after the close`
    : `${whole(run.comparisons.skipped)} undecided`;
  return tiles(
    ["Voters", whole(poll.voters), `${whole(poll.joined)} opened the link`],
    ["Finished", whole(poll.finished), `answered ${counted(poll.questions_per_voter, "pair")}`],
    ["Answers", whole(run.comparisons.read), aboutAnswers],
    ["Winners", `${whole(poll.drawn)} of ${whole(poll.winners)}`, `from ${counted(run.item_count, "item")}`]);
}

/** @param {PageContext} page @param {PollLink} link */
const shareCard = (page, link) =>
  card("share", "Share this link", "Whoever has it can vote, and do nothing else.",
    link.notices.map(({ code, text }) => notice("warn", NOTICE_TITLES[code] ?? "Note.", text)),
    h("img", { class: "qr", src: link.qr_code, alt: "The link as a QR code" }),
    copyable(page, link.vote_url, "Copy link"),
    footnote(voterLink(link, "Open the voters' page")));

/** @param {PollLink} link @param {string} text */
const voterLink = (link, text) => h("a", { href: link.vote_url, target: "_blank", rel: "noreferrer" }, text);

/** @param {Turnout} poll */
function fairnessCard(poll) {
  const point = (/** @type {string} */ title, /** @type {string} */ text) =>
    h("div", {}, h("dt", {}, title), h("dd", {}, text));
  return card("fairness", "Keeping it fair", null, pair(
    h("dl", { class: "points stacked" },
      point("Can someone vote twice?",
        `Not by accident: a browser is one voter, with ${counted(poll.questions_per_voter, "pair")}, however often it `
        + "reloads. But a private window or another device is a new voter, and nothing stops that. Share the link "
        + "only with people you trust, and compare the turnout with the number you expect."),
      point("When should I close?",
        "At a time or a turnout that you fixed beforehand. Closing because a favourite leads helps that favourite.")),
    seedFacts(poll)));
}
