// A run's state in plain words.
import { counted, whole } from "../common/format.js";
import { caveatsOf, isSimulated } from "../common/guarantee.js";
import { badge, names } from "../common/parts.js";
import { shortfall } from "../common/shortfall.js";
import { explainAsking, explainShortfall } from "./asking.js";

const NO_SECOND_TRY = "Drawing again from the same comparisons can bias the result, so use fresh ones.";

/** @param {Run} run */
export const isFeed = run => run.source !== "file" && !isSimulated(run) && !run.asking;

/** @param {Run} run */
export const titleOf = run => run.name || (run.asking && `Asking ${run.id}`) || (run.source === "push" ? `Live feed ${run.id}` : run.source === "file" ? `File ${run.id}` : run.source);

/** The page that a link to a run opens. @param {Run} run */
export function pathOf(run) {
  return `runs/${run.id}`;
}

/** @param {Run} run */
export function statusBadge(run) {
  const { tone, label } = explain(run);
  return badge(tone, label);
}

/** @param {Run} run @param {Insight} [insight] @returns {{ tone: Tone, label: string, text: Child }} */
export function explain(run, insight) {
  if (run.status !== "running") return marked(run, ended(run, insight?.final ? insight : undefined));
  if (run.paused !== null) return { tone: "warn", label: "Paused", text: `${run.paused} The run goes on by itself, and loses nothing.` };
  if (run.asking) return explainAsking(run, run.asking);
  const reason = waiting(run);
  if (reason) return { tone: "warn", label: "Waiting", text: reason };
  return run.phase === "warm_up"
    ? { tone: "busy", label: "Learning", text: "The first comparisons tune the sampler. Samples start after that." }
    : { tone: "busy", label: "Sampling", text: `Each sample is stored before it shows here.${run.count === null && isSimulated(run) && run.budget === null ? " The run goes on until it is cancelled." : ""}` };
}

/** @param {Run} run @returns {Child} */
function waiting(run) {
  const isOpen = isFeed(run) && !run.closed;
  if (isOpen && run.comparisons.read === 0) return "No comparison has arrived yet.";
  if (run.waiting_for.length > 0 && isFeed(run)) {
    return run.phase === "warm_up"
      ? ["Sampling cannot start until comparisons link ", names(run.waiting_for), " to the other items."]
      : ["The next sample needs more comparisons of ", names(run.waiting_for), "."];
  }
  if (isOpen && run.method === "forest" && run.phase === "sampling" && run.backlog < run.block_size) {
    return `Forest works on whole blocks, and has ${whole(run.backlog)} of the ${counted(run.block_size, "comparison")} for its next.`;
  }
  if (isOpen && run.backlog === 0) return `Every comparison so far has been used, and the run needs more to ${run.phase === "warm_up" ? "finish learning" : "go on sampling"}.`;
  return null;
}

/** @param {Run} run @param {Insight} [insight] @returns {ReturnType<typeof explain>} */
function ended(run, insight) {
  const isShort = run.sample_count < (run.count ?? 1);
  const gave = `${counted(run.sample_count, "sample")}${isShort && run.count !== null ? ` of the ${whole(run.count)} asked for` : ""}`;
  if (run.status === "completed") return { tone: "good", label: "Completed", text: `The run drew the ${gave} asked for.` };
  if (run.status === "cancelled") return { tone: "plain", label: "Cancelled", text: `The run keeps the ${counted(run.sample_count, "sample")} that it had drawn.` };

  if (run.asking) return explainShortfall(run, run.asking, gave);
  const tone = isShort ? "warn" : "good";
  if (run.status === "budget_exhausted") return { tone, label: "Budget used up", text: `It gave ${gave}.${isShort ? ` ${NO_SECOND_TRY}` : ""}` };
  return { tone, label: "Input used up", text: [`It gave ${gave}. `, insight && insight.comparisons > 0 && isShort && [shortfall(insight), NO_SECOND_TRY]] };
}

/** @param {Run} run @param {ReturnType<typeof explain>} state @returns {ReturnType<typeof explain>} */
const marked = (run, state) => (caveatsOf(run).length === 0 ? state : { ...state, tone: "warn", label: `${state.label}, with caveats` });
