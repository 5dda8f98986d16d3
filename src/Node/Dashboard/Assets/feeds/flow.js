// Shows how a feed is doing. The node decides that, and nothing here adds a rule of its own.
/// <reference path="./feeds.d.ts" />
import { h, svg } from "../common/dom.js";
import { NONE, brief, counted, rough, time, whole } from "../common/format.js";
import { tiles } from "../common/parts.js";

/** @typedef {[label: string, value: string, note: Child]} Tile */

/**
 * Each state has its own word, colour and shape.
 * @type {Record<FlowState, { label: string, tone: Tone, icon: string }>}
 */
export const FLOW_LOOKS = {
  flowing: { label: "Live", tone: "good", icon: "M3 12h4l3-7 4 14 3-7h4" },
  waiting: { label: "Waiting", tone: "busy", icon: "M12 3a9 9 0 1 0 0 18a9 9 0 0 0 0-18M12 7v5l3 2" },
  stalled: { label: "Stalled", tone: "bad", icon: "M12 3L2 20h20zM12 10v4M12 17v.01" },
  paused: { label: "Paused", tone: "warn", icon: "M7 5h3v14H7zM14 5h3v14h-3z" },
  ended: { label: "Ended", tone: "plain", icon: "M6 6h12v12H6z" },
};

/** @type {[from: number, seconds: number, name: string][]} */
const UNITS = [[2 * 86400, 86400, "days"], [3600, 3600, "h"], [60, 60, "min"], [0, 1, "s"]];

/** @param {Flow} flow @param {Child} remedy A button that mends it. */
export function flowBanner({ state, text, advice }, remedy) {
  const { label, tone, icon } = FLOW_LOOKS[state];
  return h("div", { id: "state", class: `notice flow ${tone} ${state}` },
    svg("svg", { viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: icon })),
    h("div", { role: "status" },
      h("strong", {}, label),
      h("p", {}, text),
      advice && h("p", { class: "advice" }, advice)),
    remedy);
}

/** @param {Run} feed @param {Flow} flow */
export function flowTiles(feed, flow) {
  const ties = feed.comparisons.skipped > 0 ? `${whole(feed.comparisons.skipped)} of them ties` : "in all";
  const votes = /** @type {Tile} */ (["Votes", brief(feed.comparisons.read), ties]);
  if (flow.state === "ended") return tiles(votes, ["Draws", brief(feed.sample_count), "in all"], lastVote(flow));
  return tiles(votes, rate(flow.votes_per_minute), lastVote(flow), nextDraw(flow));
}

/** @param {number} perMinute @returns {Tile} */
function rate(perMinute) {
  if (perMinute >= 600) return ["Vote rate", rough(perMinute / 60), "a second"];
  if (perMinute >= 1 || perMinute === 0) return ["Vote rate", rough(perMinute), "a minute"];
  return ["Vote rate", rough(60 * perMinute), "an hour"];
}

/** @param {Flow} flow @returns {Tile} */
function lastVote({ last_vote_at: moment, seconds_since_last_vote: seconds }) {
  if (moment === null) return ["Last vote", NONE, "none seen"];
  if (seconds === null) return ["Last vote", time(moment), ""];
  const [, size, unit] = UNITS.find(([from]) => seconds >= from) ?? UNITS[0];
  return ["Last vote", seconds < 2 ? "Just now" : `${whole(Math.floor(seconds / size))} ${unit} ago`, time(moment)];
}

/** A draw ends by chance, so only a block's votes can be counted down. @param {Flow} flow @returns {Tile} */
function nextDraw({ state, next_sample: next }) {
  if (next === null) return ["Next draw", "Not yet", "the first votes are used to learn"];
  const { votes, votes_expected: expected, comes_in_blocks: isExact } = next;
  const note = [
    h("progress", { max: expected, value: Math.min(votes, expected), "aria-label": "Votes toward the next draw" }),
    `${whole(votes)} of the ${isExact ? "" : "usual "}${counted(expected, "vote")}`,
  ];
  if (state === "stalled" && votes >= expected) return ["Next draw", "Overdue", note];
  if (votes >= expected) return ["Next draw", "Any vote now", note];
  const left = expected - votes;
  return [isExact ? "Next draw in" : "Next draw in about", `${rough(left)} ${left === 1 ? "vote" : "votes"}`, note];
}
