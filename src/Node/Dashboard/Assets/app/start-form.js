// Starts a run on made-up votes, to watch the engine with no data at hand.
import { h } from "../common/dom.js";
import { card, notice } from "../common/parts.js";
import { go } from "./address.js";
import { send } from "./api.js";
import { disclosure } from "./controls.js";
import { drafted, field, form, select, wholeNumber } from "./fields.js";
import { actions } from "./live.js";

const DESIGNS = {
  complete: "Every pair meets",
  sparse: "Five partners each",
  grid: "Neighbours on a grid",
  path: "Neighbours in a line",
  cycle: "Neighbours in a ring",
  star: "All meet one item",
  valley: "A line with two peaks",
};

const METHODS = {
  "": "Default: cftp",
  forest: "forest: for pairings that ignore results",
  cftp: "cftp: for any pairings",
  paper: "paper: a baseline",
  direct: "direct: a baseline",
};

/** @param {PageContext} page */
export function startForm(page) {
  const action = actions(page);
  const submit = (/** @type {FormData} */ data) => action.run("Starting…", async () => {
    const run = await send("POST", "runs", requestOf(data));
    if (!page.signal.aborted) go(`runs/${run.id}`);
  });

  return () => card("start", "Try a simulation", "Made-up votes, to see draws happen.",
    drafted("simulation", form(submit, action.busy || "Start run",
      field("Who meets whom", select("design", DESIGNS)),
      // A simulation never ends by itself, and would keep the node's cores busy.
      h("div", { class: "row" },
        field("Items", wholeNumber("items", { min: 2, value: 20, required: true })),
        field("Draws", wholeNumber("count", { value: 100000, required: true }))),
      disclosure(page, "simulation-more", "More settings", moreFields),
      action.error !== "" && notice("bad", "The run did not start.", action.error))));
}

const moreFields = () => [
  field("Method", select("method", METHODS)),
  h("div", { class: "row" },
    field("Seed", wholeNumber("seed", { min: Number.MIN_SAFE_INTEGER, placeholder: "Random" })),
    field("Most votes", wholeNumber("budget", { placeholder: "No limit" }))),
];

/** @param {FormData} data */
function requestOf(data) {
  const given = ["count", "budget", "seed"].filter(name => data.get(name));
  const numbers = given.map(name => [name, Number(data.get(name))]);
  return {
    source: `sim:${data.get("design")},items=${Number(data.get("items"))}`,
    method: data.get("method") || null,
    ...Object.fromEntries(numbers),
  };
}
