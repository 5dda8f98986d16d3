// The page that `dsampler report` writes. All its data are in the page, and it makes no request.
/// <reference path="../charts/fit.d.ts" />
import { frequenciesCard } from "../charts/frequencies.js";
import { graphCard } from "../charts/graph.js";
import { heatMapCard } from "../charts/heatmap.js";
import { SCALES, firstQuery, leaderboardCard } from "../charts/leaderboard.js";
import { h, mount, pageData, unlessSame } from "../common/dom.js";
import { brief, rough, whole } from "../common/format.js";
import { guaranteeCard } from "../common/guarantee.js";
import { button, card, footnote, heading, logo, notice, pair, tiles } from "../common/parts.js";
import { save } from "../common/save.js";
import { driftCard } from "../charts/drift.js";
import { modelCard, verdict } from "./model.js";
import { planCard } from "./plan.js";
import { samplesCard } from "./samples.js";
import { asInsight, largestSlice, slicesCard } from "../charts/slices.js";
import { movesCard, termsCard } from "../charts/terms.js";

const MOST_ITEMS_BESIDE_GRAPH = 6;

/** @type {FittedReport} */
const report = pageData();
const { run, insight, plan, fit } = report;
const isSampled = report.why_no_samples === null;
const hasSamples = isSampled && run.sample_count > 0;
const query = { ...firstQuery(), scale: fit.scale, slice: largestSlice(fit.by) };

const draw = mount(view);
addEventListener("resize", draw);
draw();

function view() {
  const found = search(fit.board.rows);
  const listed = found.slice(0, query.limit);
  const brand = h("span", { class: "brand" }, logo(), "DistributedSampler");
  const summary = isSampled
    ? "Strengths estimated from who beat whom, and exact samples of the preferences behind them."
    : "Strengths estimated from who beat whom.";
  return [
    h("header", { class: "bar" }, h("div", {}, brand, h("span", { class: "aside quiet" }, "Report"))),
    h("main", {},
      heading(report.title, summary,
        hasSamples && download("samples", report.samples_csv),
        download("leaderboard", report.leaderboard_csv)),
      isSampled && overview(),
      fitCards(found, listed),
      isSampled ? samplingCards(listed) : cardsWithoutSamples(listed)),
  ];
}

/** @param {Partial<typeof query>} changed */
function change(changed) {
  Object.assign(query, changed);
  draw();
}

function overview() {
  const links = plan.groups === 1 ? "all linked by comparisons" : `in ${whole(plan.groups)} unlinked groups`;
  const hasSameItems = insight.item_count === fit.board.item_count;
  const sampledItems = hasSameItems ? links : `samples are among ${whole(insight.item_count)}, ${links}`;
  const skipped = run.comparisons.skipped;
  const others = skipped > 0 ? `and ${whole(skipped)} tied or left out` : "all decided";
  const cost = run.cost_per_sample === null ? `by ${run.method}` : `at ${rough(run.cost_per_sample)} comparisons each`;
  return [
    plan.model.violated && notice("warn", "The data depart from the model that samples rest on.",
      "The leaderboard still sums them up. ", h("a", { href: "#model" }, "See the model check.")),
    tiles(
      ["Items", whole(fit.board.item_count), sampledItems],
      ["Comparisons", brief(insight.comparisons), others],
      ["Samples", brief(run.sample_count), cost],
      ["Model check", ...verdict(plan.model)]),
  ];
}

/** @param {MovedRow[]} found The rows that the search matches. @param {Row[]} listed The first of them. */
function fitCards(found, listed) {
  const scale = SCALES[query.scale];
  const sampled = isSampled && { bottlenecks: insight.bottlenecks, unsampled: !fit.estimates_samples };
  const leaderboard = { ...asInsight(fit.board, listed), ...sampled, matches: found.length };
  const drift = fit.drift ?? plan?.model.drift;
  const choose = (/** @type {number} */ slice) => change({ slice });
  return [
    leaderboardCard(leaderboard, query, change),
    fit.choices.length > 0 && choicesCard(),
    fit.board.terms.length > 0 && termsCard(fit.board, scale),
    movesCard(found, scale),
    fit.by && slicesCard(fit.by, listed, { chosen: query.slice, choose, search, limit: query.limit, scale }),
    drift && driftCard(drift, scale),
  ];
}

function choicesCard() {
  const lead = isSampled && "Samples and the model check take the same decided rows, at full weight, with no term.";
  return card("choices", "How it was fitted", lead,
    h("ul", { class: "choices" }, fit.choices.map(choice => h("li", {}, choice))),
    fit.board.notes.map(note => footnote(note)));
}

/** @param {Row[]} listed */
function samplingCards(listed) {
  const heatMap = heatMapCard(listed, fit.board.item_count, fit.board.terms.length > 0);
  const graph = unlessSame("graph", [innerWidth], () => graphCard(insight));
  const model = modelCard(plan.model);
  return [
    insight.item_count <= MOST_ITEMS_BESIDE_GRAPH ? [pair(heatMap, graph), model] : [heatMap, pair(graph, model)],
    planCard(plan, run),
    hasSamples ? pair(samplesCard(report), frequenciesCard(insight)) : samplesCard(report),
    hasSamples && guaranteeCard(run),
  ];
}

/** @param {Row[]} listed */
function cardsWithoutSamples(listed) {
  const reason = report.why_no_samples ?? "";
  const sentence = reason.charAt(0).toUpperCase() + reason.slice(1);
  return [
    heatMapCard(listed, fit.board.item_count, fit.board.terms.length > 0),
    card("samples", "Samples", null, notice("warn", "There are none.", sentence)),
  ];
}

/**
 * The search that a node does for the dashboard.
 * @template {Row} T
 * @param {T[]} rows
 */
function search(rows) {
  const plain = (/** @type {string} */ text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const terms = plain(query.search).split(",").map(term => term.trim()).filter(Boolean);
  return rows.filter(row => terms.length === 0 || terms.some(term => plain(row.item).includes(term)));
}

/** @param {string} what @param {string} csv */
function download(what, csv) {
  return button(`Download ${what}`, () => save(new Blob([csv], { type: "text/csv" }), `${what}.csv`));
}
