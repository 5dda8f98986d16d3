// A run's state in plain words.
import { counted, whole } from "../common/format.js";
import { caveatsOf, isSimulated } from "../common/guarantee.js";
import { badge } from "../common/parts.js";
import { shortfall } from "../common/shortfall.js";
import { FLOW_LOOKS } from "../feeds/flow.js";
import { explainPoll } from "../polls/status.js";
import { explainAsking, explainShortfall } from "./asking.js";

const NO_SECOND_TRY = "Drawing again from the same votes can bias the result, so use fresh ones.";

/** @param {Run} run */
export const isFeed = run => run.source !== "file" && !isSimulated(run) && !run.asking;

/** @param {Run} run */
export function kindOf(run) {
  if (run.poll) return "Poll";
  if (run.asking) return "Judged";
  if (isSimulated(run)) return "Simulation";
  return isFeed(run) ? "Feed" : "File";
}

/** @param {Run} run */
export const titleOf = run => run.name || (isSimulated(run) ? run.source : `${kindOf(run)} ${run.id}`);

/** The page that a link to a run opens. @param {Run} run */
export function pathOf(run) {
  if (run.flow) return `feeds/${run.id}`;
  if (run.poll) return `polls/${run.id}`;
  return `runs/${run.id}`;
}

/** @param {Run} run */
export function statusBadge(run) {
  const { tone, label } = explain(run);
  return badge(tone, label);
}

/** @typedef {{ tone: Tone, label: string, text: Child }} Explanation */

/** @param {Run} run @param {Insight} [insight] @returns {Explanation} */
export function explain(run, insight) {
  if (run.poll) return withCaveats(run, explainPoll(run, run.poll));
  if (run.status !== "running") return withCaveats(run, ended(run, insight?.final ? insight : undefined));
  if (run.flow) return { ...FLOW_LOOKS[run.flow.state], text: `${run.flow.text} ${run.flow.advice ?? ""}` };
  if (run.paused !== null) {
    return { tone: "warn", label: "Paused", text: `${run.paused} The run goes on by itself, and loses nothing.` };
  }
  if (run.asking) return explainAsking(run, run.asking);
  if (run.phase === "warm_up") {
    const text = "The first votes only prepare the draws, which start after that.";
    return { tone: "busy", label: "Warming up", text };
  }
  const isEndless = run.count === null && isSimulated(run) && run.budget === null;
  const end = isEndless ? " The run goes on until it is cancelled." : "";
  return { tone: "busy", label: "Drawing", text: `Each draw is stored before it shows here.${end}` };
}

/** @param {Run} run @param {Insight} [insight] @returns {Explanation} */
function ended(run, insight) {
  const isShort = run.sample_count < (run.count ?? 1);
  const draws = counted(run.sample_count, "draw");
  const gave = isShort && run.count !== null ? `${draws} of the ${whole(run.count)} asked for` : draws;
  if (run.status === "completed") return { tone: "good", label: "Completed", text: `It made the ${gave} asked for.` };
  if (run.status === "cancelled") {
    return { tone: "plain", label: "Cancelled", text: `The run keeps the ${draws} that it had made.` };
  }
  if (run.asking) return explainShortfall(run, run.asking, gave);

  const tone = isShort ? "warn" : "good";
  if (run.status === "budget_exhausted") {
    return { tone, label: "Budget used up", text: `It gave ${gave}.${isShort ? ` ${NO_SECOND_TRY}` : ""}` };
  }
  const why = insight && insight.comparisons > 0 && isShort && [shortfall(insight), NO_SECOND_TRY];
  return { tone, label: "Votes used up", text: [`It gave ${gave}. `, why] };
}

/** @param {Run} run @param {Explanation} state @returns {Explanation} */
function withCaveats(run, state) {
  if (caveatsOf(run).length === 0) return state;
  return { ...state, tone: "warn", label: `${state.label}, with caveats` };
}
