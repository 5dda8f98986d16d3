// What the pages say of a run that puts its own questions to judges.
import { counted, percent } from "../common/format.js";
import { card, footnote, tiles } from "../common/parts.js";
import { nodeUrl } from "./address.js";
import { session } from "./api.js";
import { copyable } from "./controls.js";

/**
 * The state of a running run.
 * @param {Run} run
 * @param {Asking} asking
 * @returns {{ tone: Tone, label: string, text: string }}
 */
export function explainAsking(run, asking) {
  if (asking.questions_out === 0) {
    const text = run.comparisons.read === 0 ? "No judge has taken a question yet." : "No judge has a question now.";
    return { tone: "warn", label: "Waiting for a judge", text };
  }
  const out = counted(asking.questions_out, "question");
  const text = `The judges have ${out}. One that is not answered in time is put again.`;
  return { tone: "busy", label: "Asking", text };
}

/**
 * The state of a run that stopped short of its count.
 * @param {Run} run
 * @param {Asking} asking
 * @param {string} gave
 * @returns {{ tone: Tone, label: string, text: string }}
 */
export function explainShortfall(run, asking, gave) {
  const label = run.budget === null ? "Given up" : "Budget used up";
  return { tone: "warn", label, text: `It gave ${gave}. ${asking.shortfall ?? ""}` };
}

/** @param {PageContext} page @param {Run} run */
export function judgeCard(page, run) {
  const server = nodeUrl().replace(/\/$/, "");
  const token = session.token === null ? "" : " It reads the token from DSAMPLER_TOKEN.";
  return card(
    "judge",
    "Attach a judge",
    `A judge is a program that reads a question a line, and writes an answer a line. Several may work at once.${token}`,
    copyable(page, `dsampler runs judge ${run.id} --judge COMMAND --server ${server}`),
  );
}

/**
 * @param {Run} run
 * @param {Asking} asking
 */
export function answersCard(run, asking) {
  const { read, skipped } = run.comparisons;
  const lead = `${counted(read, "answer")}, with ${counted(skipped, "tie")}.`;
  const again = asking.put_again > 0 && ` Questions were put again ${counted(asking.put_again, "time")}.`;
  const lean = asking.lean && [
    tiles(["Won by the item shown first", percent(asking.lean.share), "of the decided answers"]),
    footnote(
      `The 95% interval is ${percent(asking.lean.low)} to ${percent(asking.lean.high)}. `,
      "The order is random, so a judge that ignores position gives about 50%.",
    ),
  ];
  return card("answers", "The judges' answers", [lead, again], lean);
}
