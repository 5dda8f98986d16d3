// Every run on the cluster, whichever job started it.
import { h } from "../common/dom.js";
import { time, whole } from "../common/format.js";
import { button, card, empty, heading, name, table } from "../common/parts.js";
import { remembered } from "./address.js";
import { get } from "./api.js";
import { failure, live } from "./live.js";
import { startForm } from "./start-form.js";
import { kindOf, pathOf, statusBadge, titleOf } from "./status.js";

const PAGE = 20;

/** @param {PageContext} page */
export function runsPage(page) {
  const start = startForm(page);
  const [place, change] = remembered(page, { offset: 0 });
  /** One more than a page tells whether there is another. @type {Live<Run[]>} */
  const runs = live(page, async () => (await get(`runs?offset=${place.offset}&limit=${PAGE + 1}`)).runs);

  const turn = (/** @type {number} */ by) => () => {
    change({ offset: Math.max(0, place.offset + by) });
    runs.refresh();
  };
  return () => [
    heading("Runs", "Every draw, poll and feed that is stored here."),
    failure(runs, "The runs"),
    h("div", { class: "with-side" },
      card("runs", "Latest runs", null,
        list(runs.value),
        h("div", { class: "paging" },
          place.offset > 0 && button("Newer", turn(-PAGE)),
          (runs.value?.length ?? 0) > PAGE && button("Older", turn(PAGE)))),
      start()),
  ];
}

/** @param {Run[] | undefined} runs */
function list(runs) {
  if (!runs) return empty("Loading…");
  if (runs.length > 0) return runsTable(runs.slice(0, PAGE));
  return empty(h("strong", {}, "No runs yet"), h("a", { href: "#/" }, "Pick a job"), ", or try a simulation.");
}

/** @param {Run[]} runs */
export function runsTable(runs) {
  const title = (/** @type {Run} */ run) => [
    h("a", { href: `#/${pathOf(run)}` }, name(titleOf(run))),
    h("small", {}, `${kindOf(run)} · ${time(run.created_at)}`),
  ];
  return table(runs, [
    ["Run", title, "title"],
    ["Status", statusBadge, "status"],
    ["Items", run => whole(run.item_count), "number extra"],
    ["Votes", run => whole(run.comparisons.read), "number extra"],
    ["Draws", run => whole(run.sample_count), "number"],
  ]);
}
