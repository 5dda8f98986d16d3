// What a reader can do to a run. Whatever cannot be undone and loses something asks first.
import { counted } from "../common/format.js";
import { button } from "../common/parts.js";
import { download, get, send } from "./api.js";
import { isFeed } from "./status.js";

const MOST_IN_HISTORY = 1000;

/** @typedef {ReturnType<typeof import("./live.js").actions>} Action */

/** @param {Run} run @param {string} scale @param {Action} action @param {() => void} refresh */
export function runButtons(run, scale, action, refresh) {
  const [path, isRunning] = [`runs/${run.id}`, run.status === "running"];
  const post = (/** @type {string} */ verb) => () => send("POST", `${path}/${verb}`).then(refresh);
  const remove = () => send("DELETE", path).then(() => (location.hash = "#/runs"));
  return [
    run.sample_count > 0 && control(action, "Download draws", () => download(`${path}/samples?format=csv`, `draws-${run.id}.csv`)),
    run.comparisons.read > 0 && control(action, "Download leaderboard", () => download(`${path}/estimate?format=csv&scale=${scale}`, `leaderboard-${run.id}.csv`)),
    isRunning && isFeed(run) && !run.closed && control(action, "Close input", post("close"), "Close the input? The run uses what it has, and takes no more votes."),
    // The two share a place, so that the keyboard's focus outlives the cancelling.
    isRunning
      ? control(action, "Cancel run", post("cancel"), isFeed(run) || run.asking ? "Cancel the run? It keeps its samples, and takes no more votes." : undefined, "danger")
      : control(action, "Delete", remove, `Delete the run and its ${counted(run.sample_count, "draw")}?`, "danger"),
  ];
}

/** @param {Run} run @param {Action} action */
export function retireButton(run, action) {
  const lacking = run.waiting_for;
  const isSampling = run.phase === "sampling";
  const left = (isSampling ? run.epoch_items : run.item_count) - lacking.length;
  if (run.flow?.reason !== "items" || left < 2 || (!isSampling && run.item_count > MOST_IN_HISTORY)) return null;

  async function retire() {
    // Before its first epoch, only a feed's history lists its items.
    /** @type {{ items: string[] }} */
    const { items } = await get(`runs/${run.id}/${isSampling ? "items" : "history"}`);
    await send("PUT", `runs/${run.id}/items`, { items: items.filter(item => !lacking.includes(item)) });
  }
  const question = "Draw only from the other items from now on? This cuts the draw in progress short.";
  return control(action, `Retire ${counted(lacking.length, "item")}`, retire, question);
}

/** @param {Action} action @param {string} label @param {() => Promise<unknown>} work @param {string} [question] @param {string} [className] */
const control = (action, label, work, question, className) =>
  button(label, () => (!question || confirm(question)) && action.run(label, work), { class: className, "aria-busy": action.busy === label && "true" });
