// A run's draws, with the winner set apart.
import { counted, whole } from "../common/format.js";
import { chips, footnote, winner } from "../common/parts.js";
import { get } from "./api.js";
import { live } from "./live.js";

const LATEST = 12;
const MOST_IN_ORDER = 100;

/** A few draws are an outcome, and are read from the first. Many are a stream. @param {Run} run */
const isOutcome = run => run.asking?.distinct === true || (run.count !== null && run.count <= MOST_IN_ORDER);

/** @param {PageContext} page @param {string} id */
export function followRun(page, id) {
  /** @type {Live<Run>} */
  const run = live(page, async last => {
    const isSettled = last && last.status !== "running" && !last.publish;
    return isSettled ? last : get(`runs/${id}`);
  }, 500);
  return { run, draws: liveDraws(page, run) };
}

/** @param {PageContext} page @param {Live<Run>} run @returns {Live<Sample[]>} */
export function liveDraws(page, run) {
  return live(page, async (last = []) => {
    if (!run.value || run.value.sample_count <= (last.at(-1)?.number ?? 0)) return last;
    const { id, sample_count } = run.value;
    const most = isOutcome(run.value) ? sample_count : LATEST;
    return (await get(`runs/${id}/samples?after=${Math.max(0, sample_count - most)}&limit=${most}`)).samples;
  }, 250);
}

/** @param {Run} run @param {Sample[]} samples */
export function drawsOf(run, samples) {
  if (samples.length === 0) return null;
  if (!isOutcome(run)) {
    const latest = samples.toReversed();
    return [
      winner(`Draw ${whole(latest[0].number)}, the ${run.status === "running" ? "latest" : "last"}`, latest[0].item),
      chips(latest),
      run.sample_count > LATEST && footnote(`The download has all ${counted(run.sample_count, "draw")}.`),
    ];
  }
  const label = run.count === 1 ? "Winner" : "First winner";
  return [winner(label, samples[0].item), samples.length > 1 && chips(samples)];
}
