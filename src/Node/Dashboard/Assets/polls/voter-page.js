// The page that a poll's link opens: one pair at a time, then a wait, then the result.
import { h, mount } from "../common/dom.js";
import { counted, whole } from "../common/format.js";
import { card, footnote, notice } from "../common/parts.js";
import { save } from "../common/save.js";
import { picture } from "./pictures.js";
import { checkCard, leaderboardCard, seedFacts, transcriptName, winnersCard } from "./result.js";
import { call, pollId } from "./voter-link.js";
import { Voting } from "./voting.js";

const PAIRS_AHEAD = 3;
const DOWNLOAD_MS = 300_000;

const draw = mount(() => h("main", { class: "voter" }, view()));
const voting = new Voting(render);
let downloadError = "";

addEventListener("hashchange", () => location.reload());
render();
if (pollId) voting.run();

function render() {
  draw();
  document.title = voting.ballot?.name || "Poll";
}

function view() {
  const { ballot, progress } = voting;
  const title = h("h1", {}, ballot?.name || (ballot && !ballot.result ? "Which do you prefer?" : "Poll"));
  if (!pollId) return [title, notice("bad", "This link is incomplete.", "Scan the code again, or copy all of it.")];
  if (voting.refusal) return [title, notice("bad", "You cannot vote here.", voting.refusal)];
  return [
    title,
    ballot && progress ? stage(ballot, progress) : !voting.isOffline && h("p", { class: "quiet" }, "Loading…"),
    voting.tooLate > 0
      && notice("warn", "Too late.", `Voting closed before ${counted(voting.tooLate, "answer")} arrived.`),
    voting.isOffline && notice("warn", "No connection.", "Your answers are kept here, and sent as soon as it is back."),
    ballot && !ballot.result && h("details", {}, h("summary", {}, "About this poll"), about(ballot)),
  ];
}

/** @param {Ballot} ballot @param {VoterProgress} progress */
function stage(ballot, progress) {
  if (ballot.result) return result(ballot, ballot.result, progress);
  const { questions } = voting;
  const total = ballot.questions_per_voter;
  if (questions.length === 0) return waiting(progress, total);

  // Asking for a picture starts its download.
  questions.slice(0, PAIRS_AHEAD).forEach(({ first, second }) => [first, second].forEach(voting.pictureOf));
  const done = total - questions.length;
  const lead = progress.stage === "open"
    ? h("div", { class: "progress" },
      h("p", { role: "status" }, `Pair ${whole(done + 1)} of ${whole(total)}. Tap the one you prefer.`),
      h("progress", { max: total, value: done, "aria-label": "Pairs answered" }))
    : notice("busy", "A few more, please.", "Voting has closed, but the draw needs more answers to be fair.");
  return [lead, choices(questions[0])];
}

/** @param {PollQuestion} question */
function choices(question) {
  /** @type {(winner: PollAnswer["winner"]) => (event: Event) => void} */
  const choose = winner => event => {
    // The second half of a double tap would answer a pair that the voter has not seen.
    if (/** @type {UIEvent} */ (event).detail <= 1) voting.answer({ id: question.id, winner });
  };

  /** @param {"first" | "second"} side */
  function choice(side) {
    const [item, text] = [question[side], question[`${side}_text`]];
    return h("button", { type: "button", class: "choice", onclick: choose(side) },
      picture(voting.pictureOf(item)),
      h("strong", {}, h("bdi", {}, item)),
      text && text !== item && h("span", { class: "text", dir: "auto" }, text));
  }

  return h("div", { id: "pair", class: "vote-pair", "data-question": question.id, "aria-live": "polite" },
    choice("first"),
    choice("second"),
    h("button", { type: "button", class: "undecided", onclick: choose("tie") }, "Can't decide"));
}

/** @param {VoterProgress} progress @param {number} total */
function waiting(progress, total) {
  /** @param {string} title @param {string} text */
  const message = (title, text) =>
    h("div", { id: "waiting", class: "card waiting", role: "status" }, h("h2", {}, title), h("p", {}, text));
  if (voting.unsentCount > 0) return message("Sending your answers…", "Keep this page open until they have arrived.");
  if (progress.stage !== "open") {
    return message("The draw needs more answers",
      "Voting has closed, and voters are taking turns to finish the draw. Keep this page open for more pairs.");
  }
  return message("You are done",
    `${total === 1 ? "Your answer is" : `All your ${whole(total)} answers are`} counted. `
    + "Thank you! The result shows here when the poll closes.");
}

/** @param {Ballot} ballot @param {PollResult} outcome @param {VoterProgress} progress */
const result = (ballot, outcome, progress) => [
  winnersCard(ballot, outcome, voting.pictureOf),
  leaderboardCard(outcome),
  checkCard(String(pollId), ballot, saveTranscript, [
    progress.number > 0 && footnote(`Your answers are those of voter ${progress.number}.`),
    downloadError && notice("bad", "The download failed.", downloadError),
  ]),
];

async function saveTranscript() {
  try {
    const response = await call(`runs/${pollId}/transcript`, undefined, DOWNLOAD_MS);
    save(await response.blob(), transcriptName(String(pollId)));
    downloadError = "";
  } catch {
    downloadError = "Try again in a moment.";
  }
  render();
}

/** @param {Ballot} ballot */
const about = ballot =>
  card("about", `${counted(ballot.winners, "winner")} from ${counted(ballot.items.length, "item")}`,
    "The winners are drawn by lot when the poll closes. The more the voters like an item, the better its chance. "
    + "Your answers are then published under a number, with no name.",
    seedFacts(ballot));
