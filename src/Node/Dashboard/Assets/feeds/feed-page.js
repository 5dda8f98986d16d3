// One feed: how it is doing, who leads, and how to send it votes.
/// <reference path="./feeds.d.ts" />
import { remembered } from "../app/address.js";
import { get } from "../app/api.js";
import { detailsSection } from "../app/controls.js";
import { drawsOf, followRun } from "../app/draws.js";
import { actions, failure, live } from "../app/live.js";
import { retireButton, runButtons } from "../app/run-actions.js";
import { engineCards, feedProblems, liveInsight } from "../app/run-page.js";
import { titleOf } from "../app/status.js";
import { firstQuery, leaderboardCard } from "../charts/leaderboard.js";
import { h, unlessSame } from "../common/dom.js";
import { time } from "../common/format.js";
import { caveatNotices, caveatsOf, guaranteeCard } from "../common/guarantee.js";
import { card, empty, heading, name, notice } from "../common/parts.js";
import { flowBanner, flowTiles } from "./flow.js";
import { historyCard } from "./history.js";
import { itemsCard, sendCard } from "./sending.js";

/** @param {PageContext} page @param {string} id */
export function feedPage(page, id) {
  const [query, changeQuery] = remembered(page, firstQuery());
  const vote = remembered(page, { winner: "", loser: "" });
  const action = actions(page);
  const { run, draws } = followRun(page, id);
  const insight = liveInsight(page, id, query);
  const history = liveHistory(page, id, run);
  const colours = new Map();

  /** @param {Partial<Query>} changed */
  function change(changed) {
    changeQuery(changed);
    insight.refresh();
  }

  /** @param {Run} feed */
  function results(feed) {
    const seen = insight.value;
    const past = history.value;
    return [
      feed.paused === null && !run.error && (failure(history, "The history") || failure(insight, "The leaderboard")),
      feed.comparisons.read > 0 && past && unlessSame("history", [past], () => historyCard(past, colours)),
      feed.sample_count > 0 && card("latest", "Draws", null, drawsOf(feed, draws.value ?? []), caveatNotices(feed)),
      seen && seen.comparisons > 0
        && unlessSame("leaderboard", [seen, ...Object.values(query)], () => leaderboardCard(seen, query, change)),
    ];
  }

  return () => {
    const feed = run.value;
    if (run.error?.status === 404 || (feed && !feed.flow)) {
      const link = h("a", { href: "#/feeds" }, "See the feeds");
      return [heading("No such feed", null), empty("It may have been deleted. ", link)];
    }
    if (!feed?.flow) return [heading("Feed", null), failure(run, "The feed") || empty("Loading…")];

    const takesPushes = feed.status === "running" && !feed.closed && feed.source.split(" ").includes("push");
    const buttons = runButtons(feed, query.scale, action, run.refresh);
    return [
      heading(name(titleOf(feed)), `Feed, started ${time(feed.created_at)}`, buttons),
      action.error !== "" && notice("bad", "That did not work.", action.error),
      flowBanner(lastKnown(feed.flow, run.error), retireButton(feed, action)),
      h("div", { id: "problems" }, feedProblems(feed)),
      flowTiles(feed, feed.flow),
      h("div", { id: "results", class: "stack" }, results(feed)),
      takesPushes && history.value && sendCard(page, id, history.value.items, vote),
      history.value && itemsCard(feed, history.value),
      feed.sample_count > 0 && guaranteeCard(feed, caveatsOf(feed)),
      detailsSection(page, () => engineCards(feed, insight.value)),
    ];
  };
}

/**
 * A page that cannot read its feed must not go on saying that votes are coming in.
 * @param {Flow} flow
 * @param {Refusal | undefined} error
 * @returns {Flow}
 */
function lastKnown(flow, error) {
  if (!error || flow.state === "ended") return flow;
  const advice = "The figures are the last that this page saw. It keeps trying, and no acknowledged vote is lost.";
  return { ...flow, state: "paused", text: error.message, advice };
}

/**
 * It asks again only while the last point lags the votes, or the items have changed.
 * @param {PageContext} page
 * @param {string} id
 * @param {Live<Run>} run
 * @returns {Live<FeedHistory>}
 */
function liveHistory(page, id, run) {
  let knownItems = "";
  return live(page, async last => {
    const feed = run.value;
    const items = `${feed?.epoch} ${feed?.phase} ${feed?.item_count}`;
    const decided = feed ? feed.comparisons.read - feed.comparisons.skipped : 0;
    if (last && items === knownItems && (last.points.at(-1)?.votes ?? 0) >= decided) return last;
    const fresh = await get(`runs/${id}/history`);
    knownItems = items;
    return JSON.stringify(fresh) === JSON.stringify(last) ? last : fresh;
  });
}
