// A poll's state in plain words.
import { counted } from "../common/format.js";

/** @param {Run} run @param {Turnout} poll @returns {{ tone: Tone, label: string, text: string }} */
export function explainPoll(run, poll) {
  if (run.paused !== null) return { tone: "warn", label: "Paused", text: `${run.paused} It goes on by itself.` };
  if (poll.stage === "open") return { tone: "busy", label: "Open", text: "The draw is made when the poll is closed." };
  if (poll.stage === "finishing") {
    const text = "The poll is closed, but its votes were too few to finish the draw fairly. Voters who open the link "
      + "now get a few more pairs, and the winners show once those are answered. Ask them to open it again.";
    return { tone: "warn", label: "More answers needed", text };
  }
  const text = `It drew ${counted(run.sample_count, "winner")}.`;
  if (run.status === "completed") return { tone: "good", label: "Drawn", text };
  return { tone: "plain", label: run.status === "cancelled" ? "Cancelled" : "Given up", text };
}
