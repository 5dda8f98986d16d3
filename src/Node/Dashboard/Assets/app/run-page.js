// One run: its winners and leaderboard first, and how the engine got them under Details.
import { frequenciesCard } from "../charts/frequencies.js";
import { graphCard } from "../charts/graph.js";
import { firstQuery, leaderboardCard } from "../charts/leaderboard.js";
import { budgetCard, costCard } from "../charts/spending.js";
import { h, unlessSame } from "../common/dom.js";
import { brief, counted, time, whole } from "../common/format.js";
import { caveatNotices, caveatsOf, guaranteeCard } from "../common/guarantee.js";
import { card, empty, heading, name, notice, pair, tiles } from "../common/parts.js";
import { nodeUrl, remembered } from "./address.js";
import { get, session } from "./api.js";
import { answersCard, judgeCard } from "./asking.js";
import { copyable, detailsSection } from "./controls.js";
import { drawsOf, followRun } from "./draws.js";
import { actions, failure, live } from "./live.js";
import { readingCard, readingWarnings } from "./reading.js";
import { retireButton, runButtons } from "./run-actions.js";
import { explain, isFeed, kindOf, titleOf } from "./status.js";

/** @param {PageContext} page @param {string} id */
export function runPage(page, id) {
  const [query, changeQuery] = remembered(page, firstQuery());
  const action = actions(page);
  const { run, draws } = followRun(page, id);
  const insight = liveInsight(page, id, query);

  /** @param {Partial<Query>} changed */
  function change(changed) {
    changeQuery(changed);
    insight.refresh();
  }

  /** @param {Insight | undefined} seen */
  function board(seen) {
    if (seen && seen.comparisons > 0) {
      return unlessSame("leaderboard", [seen, ...Object.values(query)], () => leaderboardCard(seen, query, change));
    }
    const why = seen?.final ? "No vote had a winner." : "It appears with the first vote that has a winner.";
    return card("no-leaderboard", "Leaderboard", null, empty(seen ? why : "Ranking…"));
  }

  return () => {
    if (run.error?.status === 404) {
      const link = h("a", { href: "#/runs" }, "See the runs");
      return [heading("No such run", null), empty("It may have been deleted. ", link)];
    }
    if (!run.value) return [heading("Run", null), failure(run, "The run") || empty("Loading…")];
    const shown = run.value;
    const state = explain(shown, insight.value);
    const isRunning = shown.status === "running";
    return [
      heading(name(titleOf(shown)), facts(shown), runButtons(shown, query.scale, action, run.refresh)),
      failure(run, "The run") || (shown.paused === null && failure(insight, "The leaderboard")),
      action.error !== "" && notice("bad", "That did not work.", action.error),
      h("div", { id: "state" },
        notice(state.tone, `${state.label}.`, state.text, retireButton(shown, action)),
        feedProblems(shown),
        readingWarnings(shown)),
      shown.sample_count > 0 && card("latest", shown.count === 1 ? "The draw" : "Draws", null,
        drawsOf(shown, draws.value ?? []),
        caveatNotices(shown)),
      summary(shown),
      isRunning && !shown.closed && shown.source.split(" ").includes("push") && pushCard(page, shown),
      isRunning && shown.asking && !shown.poll && judgeCard(page, shown),
      board(insight.value),
      shown.comparisons.read > 0 && shown.asking && answersCard(shown, shown.asking),
      (isRunning || shown.sample_count > 0) && guaranteeCard(shown, caveatsOf(shown)),
      detailsSection(page, () => engineCards(shown, insight.value)),
    ];
  };
}

/**
 * A fit can take long, so it is asked for apart from the status.
 * @param {PageContext} page
 * @param {string} id
 * @param {Query} query
 * @returns {Live<Insight>}
 */
export function liveInsight(page, id, query) {
  let answered = "";
  return live(page, async last => {
    const asked = `${new URLSearchParams({ search: query.search, limit: String(query.limit) })}`;
    if (last?.final && asked === answered) return last;
    const fresh = await get(`runs/${id}/insight?${asked}`, 300);
    answered = asked;
    return fresh;
  });
}

/** What belongs under Details, for any kind of run. @param {Run} run @param {Insight | undefined} insight */
export function engineCards(run, insight) {
  const hasData = insight !== undefined && insight.comparisons > 0;
  // Distinct draws, and those asked both ways, do not follow the estimate, so no chart sets them against it.
  const followsEstimate = !run.asking?.distinct && !run.asking?.both_orders;
  return [
    settingsCard(run),
    readingCard(run),
    hasData && pair(
      followsEstimate && frequenciesCard(insight, isFeed(run)),
      unlessSame("graph", [insight, innerWidth], () => graphCard(insight))),
    run.comparisons.read > 0 && pair(budgetCard(run), costCard(run, insight)),
  ];
}

/** @param {Run} run */
const facts = run =>
  [kindOf(run), `Started ${time(run.created_at)}`, `Seed ${run.seed}`].map(fact => h("span", {}, fact));

/** @param {Run} run */
function summary(run) {
  const isRunning = run.status === "running";
  const asked = run.count === null ? (isRunning ? "so far" : "in all") : `of ${whole(run.count)} asked for`;
  const { read, skipped } = run.comparisons;
  const decided = skipped > 0 ? `${whole(skipped)} tied or left out` : "read";
  const votes = isRunning && run.backlog > 0 ? `${whole(run.backlog)} still to be used` : decided;
  return tiles(
    ["Draws", brief(run.sample_count), asked],
    ["Votes", brief(read), votes],
    ["Items", whole(run.item_count), takingPart(run)]);
}

/** @param {Run} run */
function takingPart(run) {
  if (run.asking?.distinct) return "each drawn once at most";
  if (run.epoch_items === 0) return "seen";
  return run.epoch_items === run.item_count ? "all take part" : `${whole(run.epoch_items)} take part`;
}

/** @param {Run} run */
function settingsCard(run) {
  const settings = {
    Run: run.id,
    Source: run.source,
    Method: run.method,
    Phase: run.phase === "warm_up" ? "warm-up" : "sampling",
    Epoch: run.epoch,
    Lanes: run.lanes,
    "Block size": whole(run.block_size),
    Node: run.node,
  };
  return card("engine", "The engine", null, h("dl", { class: "points settings" },
    Object.entries(settings).map(([label, value]) => h("div", {}, h("dt", {}, label), h("dd", {}, value)))));
}

/** @param {Run} run */
export const feedProblems = run => [
  run.feeds.map(({ source, problem, malformed, last_malformed, doubtful, last_warning, lost }) => [
    problem && notice("warn", `${source} cannot be read.`, problem),
    malformed > 0 && notice("warn", `${source} had ${counted(malformed, "malformed message")}.`,
      `The last: ${last_malformed}`),
    doubtful > 0 && notice("warn", `${source} had ${counted(doubtful, "message")} that may have been misread.`,
      `The last: ${last_warning}`),
    lost > 0 && notice("warn", `${source} lost ${counted(lost, "message")}.`,
      "The server removed them before they were read."),
  ]),
  run.publish?.problem && notice("warn", `Draws cannot be published to ${run.publish.subject}.`, run.publish.problem),
];

/** @param {PageContext} page @param {Run} run */
function pushCard(page, run) {
  const token = session.token === null ? "" : ` -H "Authorization: Bearer $DSAMPLER_TOKEN"`;
  const url = nodeUrl(`v1/runs/${run.id}/comparisons`);
  return card("push", "Send votes", "As CSV, JSON or JSON Lines. The header winner,loser and one row will do.",
    copyable(page, `curl --data-binary @votes.csv -H "Content-Type: text/csv"${token} ${url}`));
}
