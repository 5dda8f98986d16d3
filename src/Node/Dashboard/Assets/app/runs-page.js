import { h } from "../common/dom.js";
import { rough, time, whole } from "../common/format.js";
import { button, card, empty, heading, table } from "../common/parts.js";
import { get } from "./api.js";
import { failure, live } from "./live.js";
import { startForm } from "./start-form.js";
import { pathOf, statusBadge, titleOf } from "./status.js";

const PAGE = 20;

/** @param {PageContext} page */
export function runsPage(page) {
  const start = startForm(page);
  let offset = 0;
  /** One more than a page tells whether there is another. @type {Live<Run[]>} */
  const runs = live(page, async () => (await get(`runs?offset=${offset}&limit=${PAGE + 1}`)).runs);

  const turn = (/** @type {number} */ by) => () => {
    offset = Math.max(0, offset + by);
    runs.refresh();
  };
  return () => [
    heading("Runs", "A run turns comparisons into a leaderboard and exact samples.",
      button("New run", () => /** @type {HTMLElement | null} */ (document.querySelector("#start :checked"))?.focus(), { class: "narrow" })),
    failure(runs, "The runs"),
    h("div", { class: "with-side" },
      card("runs", "Latest runs", null,
        list(runs.value),
        h("div", { class: "paging" }, offset > 0 && button("Newer", turn(-PAGE)), (runs.value?.length ?? 0) > PAGE && button("Older", turn(PAGE)))),
      start()),
  ];
}

/** @param {Run[] | undefined} runs */
function list(runs) {
  if (!runs) return empty("Loading…");
  if (runs.length === 0) return empty(h("strong", {}, "No runs yet"), "Try the simulator, which needs no data, or upload a file of who beat whom.");
  return runsTable(runs.slice(0, PAGE));
}

/** @param {Run[]} runs */
export function runsTable(runs) {
  return table(runs, [
    ["Run", run => [h("a", { href: `#/${pathOf(run)}` }, titleOf(run)), h("small", {}, `${run.method} · ${time(run.created_at)}`)], "title"],
    ["Status", statusBadge],
    ["Items", run => whole(run.item_count), "number extra"],
    ["Samples", run => whole(run.sample_count), "number"],
    ["Cost each", run => rough(run.cost_per_sample), "number extra"],
  ]);
}
