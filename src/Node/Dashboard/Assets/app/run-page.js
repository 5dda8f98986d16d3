import { frequenciesCard } from "../charts/frequencies.js";
import { graphCard } from "../charts/graph.js";
import { firstQuery, leaderboardCard } from "../charts/leaderboard.js";
import { budgetCard, costCard, floorOf } from "../charts/spending.js";
import { h, unlessSame } from "../common/dom.js";
import { brief, counted, rough, time, whole } from "../common/format.js";
import { caveatNotices, guaranteeCard } from "../common/guarantee.js";
import { card, chips, command, empty, heading, notice, pair, tiles } from "../common/parts.js";
import { get, session } from "./api.js";
import { answersCard, distinctCard, judgeCard } from "./asking.js";
import { actions, failure, live } from "./live.js";
import { readingCard, readingWarnings } from "./reading.js";
import { retireButton, runButtons } from "./run-actions.js";
import { explain, isFeed, titleOf } from "./status.js";

const LATEST = 12;

/** @param {PageContext} page @param {string} id */
export function runPage(page, id) {
  const [query, action] = [firstQuery(), actions(page)];
  /** @type {Live<Run>} */
  const run = live(page, async last => (last && last.status !== "running" && !last.publish ? last : get(`runs/${id}`)));

  /** @type {Live<Sample[]>} */
  const latest = live(page, async (last = []) => {
    const count = run.value?.sample_count ?? 0;
    const most = run.value?.asking?.distinct ? count : LATEST;
    return count > (last.at(-1)?.number ?? 0) ? (await get(`runs/${id}/samples?after=${Math.max(0, count - most)}&limit=${most}`)).samples : last;
  }, 250);

  // A fit can take long, so it is asked for apart from the status.
  let answered = "";
  /** @type {Live<Insight>} */
  const insight = live(page, async last => {
    const asked = `${new URLSearchParams({ search: query.search, limit: String(query.limit) })}`;
    if (last?.final && asked === answered) return last;
    const fresh = await get(`runs/${id}/insight?${asked}`, 300);
    answered = asked;
    return fresh;
  });

  const change = (/** @type {Partial<Query>} */ changed) => {
    Object.assign(query, changed);
    insight.refresh();
  };
  return () => {
    if (run.error?.status === 404) return [heading("No such run", null), empty("It may have been deleted. ", h("a", { href: "#/" }, "See the runs"))];
    if (!run.value) return [heading("Run", null), failure(run, "The run") || empty("Loading…")];
    const [shown, seen, state] = [run.value, insight.value, explain(run.value, insight.value)];
    const hasData = seen !== undefined && seen.comparisons > 0;
    const isRanking = shown.asking?.distinct === true;
    // Distinct draws, and those asked both ways, do not follow the estimate, so no chart sets them against it.
    const answersFirst = isRanking || shown.asking?.both_orders === true;
    const answers = shown.comparisons.read > 0 && shown.asking && answersCard(shown, shown.asking);
    const isBarren = shown.status !== "running" && shown.sample_count === 0;
    return [
      heading(titleOf(shown), facts(shown), runButtons(shown, query.scale, action, run.refresh)),
      failure(run, "The run") || (shown.paused === null && failure(insight, "The estimate")),
      action.error !== "" && notice("bad", "That did not work.", action.error),
      h("div", { id: "state" }, notice(state.tone, `${state.label}.`, state.text, retireButton(shown, action)), feedProblems(shown),
        readingWarnings(shown), caveatNotices(shown)),
      readingCard(shown),
      summary(shown, seen),
      shown.status === "running" && !shown.closed && shown.source.split(" ").includes("push") && pushCard(shown),
      shown.status === "running" && shown.asking && judgeCard(shown),
      shown.sample_count > 0 && shown.asking && (isRanking ? distinctCard : latestCard)(latest.value ?? []),
      hasData
        ? unlessSame("leaderboard", [seen, ...Object.values(query)], () => leaderboardCard(seen, query, change))
        : card("no-leaderboard", "Leaderboard", null, empty(!seen ? "Fitting…" : seen.final ? "The run had no decided comparison." : "It appears with the first decided comparison.")),
      hasData && pair(isBarren ? budgetCard(shown) : answersFirst ? answers : frequenciesCard(seen, isFeed(shown)), unlessSame("graph", [seen, innerWidth], () => graphCard(seen))),
      shown.comparisons.read > 0 && !isBarren && pair(budgetCard(shown), costCard(shown, seen)),
      !(hasData && !isBarren && answersFirst) && answers,
      shown.sample_count > 0 && !shown.asking && latestCard(latest.value ?? []),
      !isBarren && guaranteeCard(shown),
    ];
  };
}

/** @param {Run} run */
const facts = run => [`Method ${run.method}`, `Seed ${run.seed}`, `Started ${time(run.created_at)}`, `Run ${run.id}`].map(fact => h("span", {}, fact));

/** @param {Run} run @param {Insight | undefined} insight */
function summary(run, insight) {
  const floor = floorOf(run, insight);
  return tiles(
    ["Samples", brief(run.sample_count), run.count === null ? (run.status === "running" ? "so far" : "in all") : `of ${whole(run.count)} asked for`],
    ["Comparisons", brief(run.comparisons.read), run.status === "running" && run.backlog > 0 ? `${whole(run.backlog)} in the backlog` : "read"],
    ["Cost per sample", rough(run.cost_per_sample), floor === null ? "in comparisons" : `the floor is ${rough(floor)} comparisons`],
    ["Items", whole(run.item_count), run.asking?.distinct ? "each drawn once at most" : run.epoch_items === 0 ? "seen" : run.epoch_items === run.item_count ? "all take part" : `${whole(run.epoch_items)} take part`]);
}

/** @param {Run} run */
const feedProblems = run => [
  run.feeds.map(feed => [
    feed.problem && notice("warn", `${feed.source} cannot be read.`, feed.problem),
    feed.malformed > 0 && notice("warn", `${feed.source} had ${counted(feed.malformed, "malformed message")}.`, `The last: ${feed.last_malformed}`),
    feed.lost > 0 && notice("warn", `${feed.source} lost ${counted(feed.lost, "message")}.`, "The server removed them before they were read."),
  ]),
  run.publish?.problem && notice("warn", `Samples cannot be published to ${run.publish.subject}.`, run.publish.problem),
];

/** @param {Run} run */
function pushCard(run) {
  const token = session.token === null ? "" : ` -H "Authorization: Bearer $DSAMPLER_TOKEN"`;
  return card("push", "Send comparisons", "Any node takes them, as CSV, JSON or JSON Lines. The file can be as plain as the header winner,loser and one row.",
    command(`curl --data-binary @votes.csv -H "Content-Type: text/csv"${token} ${new URL(`v1/runs/${run.id}/comparisons`, location.href)}`));
}

/** @param {Sample[]} samples */
const latestCard = samples => card("latest", "Latest samples", null, chips(samples.toReversed()));
