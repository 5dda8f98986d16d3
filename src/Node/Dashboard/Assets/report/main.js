// The page that `dsampler report` writes. All its data are in the page, and it makes no request.
import { frequenciesCard } from "../charts/frequencies.js";
import { graphCard } from "../charts/graph.js";
import { heatMapCard } from "../charts/heatmap.js";
import { firstQuery, leaderboardCard } from "../charts/leaderboard.js";
import { h, mount, pageData, unlessSame } from "../common/dom.js";
import { brief, counted, rough, whole } from "../common/format.js";
import { caveatNotices, guaranteeCard } from "../common/guarantee.js";
import { button, card, chips, command, footnote, heading, logo, notice, pair, tiles } from "../common/parts.js";
import { save } from "../common/save.js";
import { shortfall } from "../common/shortfall.js";
import { modelCard, verdict } from "./model.js";
import { planCard } from "./plan.js";

/** @type {Report} */
const report = pageData();
const { run, insight, plan } = report;
const query = firstQuery();

const draw = mount(view);
addEventListener("resize", draw);
draw();

function view() {
  const listed = matching();
  const [heatMap, graph] = [heatMapCard(listed.rows, insight.item_count), unlessSame("graph", [innerWidth], () => graphCard(insight))];
  const change = (/** @type {Partial<Query>} */ changed) => {
    Object.assign(query, changed);
    draw();
  };
  return [
    h("header", { class: "bar" }, h("div", {}, h("span", { class: "brand" }, logo(), "DistributedSampler"), h("span", { class: "aside quiet" }, "Report"))),
    h("main", {},
      heading(report.title, "Strengths estimated from who beat whom, and exact samples of the preferences behind them.",
        run.sample_count > 0 && download("samples", report.samples_csv), download("leaderboard", report.leaderboard_csv)),
      plan.model.violated && notice("warn", "The data depart from the model.",
        "The leaderboard still sums them up. ", h("a", { href: "#model" }, "See the model check.")),
      tiles(
        ["Items", whole(insight.item_count), plan.groups === 1 ? "all linked by comparisons" : `in ${whole(plan.groups)} unlinked groups`],
        ["Comparisons", brief(insight.comparisons), run.comparisons.skipped > 0 ? `and ${whole(run.comparisons.skipped)} tied or left out` : "all decided"],
        ["Samples", brief(run.sample_count), run.cost_per_sample === null ? `by ${run.method}` : `at ${rough(run.cost_per_sample)} comparisons each`],
        ["Model check", ...verdict(plan.model)]),
      leaderboardCard(listed, query, change),
      insight.item_count <= 6 ? [pair(heatMap, graph), modelCard(plan.model)] : [heatMap, pair(graph, modelCard(plan.model))],
      planCard(plan, run),
      run.sample_count > 0 ? pair(samplesCard(), frequenciesCard(insight)) : samplesCard(),
      run.sample_count > 0 && guaranteeCard(run)),
  ];
}

/** The search that a node does for the dashboard. @returns {Insight} */
function matching() {
  const plain = (/** @type {string} */ text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const terms = plain(query.search).split(",").map(term => term.trim()).filter(Boolean);
  const found = insight.rows.filter(row => terms.length === 0 || terms.some(term => plain(row.item).includes(term)));
  return { ...insight, matches: found.length, rows: found.slice(0, query.limit) };
}

/** @param {string} what @param {string} csv */
function download(what, csv) {
  return button(`Download ${what}`, () => save(new Blob([csv], { type: "text/csv" }), `${what}.csv`));
}

function samplesCard() {
  const { first_samples: shown, samples_in_csv: kept, repeat } = report;
  const lead = shown.length < run.sample_count
    ? `The first ${shown.length} of ${whole(run.sample_count)}. The download has ${kept < run.sample_count ? `the first ${whole(kept)}` : "them all"}.`
    : `${counted(run.sample_count, "sample")}, in the order drawn.`;
  return card("samples", "Samples", run.sample_count > 0 && lead,
    run.sample_count < (run.count ?? 1) && notice("warn", run.sample_count === 0 ? "There are none." : `Fewer than the ${whole(run.count ?? 1)} asked for.`, shortfall(insight)),
    caveatNotices(run),
    chips(shown.map((item, index) => ({ number: index + 1, item }))),
    h("h3", {}, run.sample_count > 0 ? "To draw them again" : "The command behind this run"),
    command(repeat.line),
    footnote(`With the same input, and DistributedSampler ${report.release}.`,
      repeat.piped_files.length > 0 && ` First save what was piped in as ${repeat.piped_files.join(" and ")}.`));
}
