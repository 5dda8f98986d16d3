// Drawing winners from the file. A draw is a run on the node, which stores it and says what it guarantees.
/// <reference path="./rank.d.ts" />
import { remembered } from "../app/address.js";
import { ApiError, download, send } from "../app/api.js";
import { disclosure } from "../app/controls.js";
import { drawsOf, followRun } from "../app/draws.js";
import { field, form, wholeNumber } from "../app/fields.js";
import { failure } from "../app/live.js";
import { explain } from "../app/status.js";
import { h } from "../common/dom.js";
import { counted, whole } from "../common/format.js";
import { caveatNotices, caveatsOf, guaranteePoints } from "../common/guarantee.js";
import { button, card, footnote, notice } from "../common/parts.js";
import { obstacles } from "../common/shortfall.js";
import { refusalNotice } from "./advice.js";
import { patiently } from "./answers.js";
import { switchField } from "./inputs.js";
import { DRAW_NAMES, MODEL_NAMES, queryOf } from "./settings.js";

/** With fewer draws to spare than this, a shortfall is likely enough to offer what would give more. */
const SPARE = 5;

/** @param {PageContext} page @param {File} file @param {Choices} choices */
export function drawing(page, file, choices) {
  const [state, change] = remembered(page, { count: "1", seed: "", draw: "", drawn_with: "" });
  const query = () => queryOf(choices.settings, DRAW_NAMES);
  let following = new AbortController();
  let followed = state.draw === "" ? null : follow(state.draw);
  let isStarting = false;
  /** @type {Refusal | null} */
  let refusal = null;

  /** @param {string} id */
  function follow(id) {
    following.abort();
    following = new AbortController();
    return followRun({ render: page.render, signal: AbortSignal.any([page.signal, following.signal]) }, id);
  }

  async function start() {
    if (isStarting) return;
    [isStarting, refusal] = [true, null];
    page.render();
    const drawnWith = query();
    const more = { name: file.name.slice(-200), count: state.count, seed: state.seed };
    const path = `uploads?${queryOf(choices.settings, DRAW_NAMES, more)}`;
    try {
      const run = await patiently(page, () => send("POST", path, file));
      followed = follow(run.id);
      change({ draw: run.id, drawn_with: drawnWith });
      document.getElementById("drawn")?.focus();
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      refusal = error;
    }
    isStarting = false;
    page.render();
  }

  function hasFallenShort() {
    const run = followed?.run.value;
    return run !== undefined && run.status !== "running" && run.sample_count < (run.count ?? 1);
  }

  /** @param {Answer<FileForecast>} forecast */
  function formCard(forecast) {
    const count = Number(state.count);
    /** @type {(name: "count" | "seed") => Attributes} */
    const bound = name => ({ value: state[name], oninput: event => change({ [name]: event.target.value }) });
    const hasModel = MODEL_NAMES.some(name => choices.settings[name] !== "");
    const secondTry = followed?.run.value?.guarantee?.conditions.find(condition => condition.code === "one_run");
    const element = card("draw", "Draw winners", "A lottery: the more an item is preferred, the likelier it wins.",
      form(start, isStarting ? "Drawing…" : count === 1 ? "Draw a winner" : "Draw winners",
        field("How many", wholeNumber("count", { required: true, ...bound("count") }),
          count > 1 && "Each draw stands alone, so an item can win more than once."),
        h("div", { id: "forecast" }, forecastOf(forecast, count, choices, hasFallenShort())),
        disclosure(page, "draw-more", "More about the draw", () => [
          switchField(choices, "keep_order"),
          h("small", {}, "As in a knockout or a ladder. The rows must then be in the order of time."),
          field("Seed", h("input", { name: "seed", pattern: "-?\\d+", placeholder: "Random", ...bound("seed") }),
            "The same file, choices and seed give the same winners."),
        ]),
        refusal && refusalNotice("Nothing was drawn.", refusal, choices)),
      secondTry && footnote(secondTry.text),
      hasModel && footnote("A draw takes only who beat whom. The model's options shape just the leaderboard."));
    // A draw gets one try, so its user must first have seen whether the votes are enough.
    const mustWait = forecast.isStale || forecast.value?.can_sample === false;
    element.querySelector("button.primary")?.toggleAttribute("disabled", mustWait);
    return element;
  }

  function resultCard() {
    if (!followed || followed.run.error?.status === 404) return null;
    const run = followed.run.value;
    const body = run ? resultOf(page, run, followed.draws.value ?? []) : failure(followed.run, "The draw");
    const isOutdated = state.drawn_with !== query();
    const lead = isOutdated && "It was made before you changed the rows or columns.";
    const element = card("drawn", "The draw", lead, body);
    element.setAttribute("tabindex", "-1");
    return element;
  }

  /** What makes a report hold this very draw, and no second one. @returns {Settings} */
  function repeat() {
    const run = followed?.run.value;
    return run && state.drawn_with === query() ? { seed: run.seed, count: `${run.count}` } : { seed: state.seed };
  }
  return { formCard, resultCard, repeat };
}

/** @param {PageContext} page @param {Run} run @param {Sample[]} samples */
function resultOf(page, run, samples) {
  const { tone, label, text } = explain(run);
  const save = () => download(`runs/${run.id}/samples?format=csv`, "draws.csv").catch(page.render);
  return [
    run.status !== "completed" && notice(tone, `${label}.`, text),
    drawsOf(run, samples),
    caveatNotices(run),
    run.sample_count > 0 && disclosure(page, "guarantee", "What the draw guarantees", () =>
      guaranteePoints(run, caveatsOf(run))),
    h("div", { class: "after" },
      footnote(`Seed ${run.seed}. `, h("a", { href: `#/runs/${run.id}` }, "Open the draw's own page")),
      run.sample_count > 0 && button("Download draws", save)),
  ];
}

/** @param {number} draws */
const about = draws => `about ${counted(Math.round(Number(draws.toPrecision(2))), "draw")}`;

/**
 * @param {Answer<FileForecast>} forecast
 * @param {number} count
 * @param {Choices} choices
 * @param {boolean} hasFallenShort The same votes must then get no second try, so none is offered.
 */
function forecastOf({ value, error, isStale, retry }, count, choices, hasFallenShort) {
  if (isStale) return h("small", {}, "Working out how many draws this file can give…");
  if (!value) return error && refusalNotice("No draw can be made.", error, choices, retry);

  const expected = value.can_sample ? value.expected_samples : 0;
  const gives = `This file can give ${about(expected)}.`;
  if (expected >= count + SPARE * Math.sqrt(count)) return h("small", {}, gives);
  const offers = value.min_comparisons.map(least => h("li", {},
    h("span", {}, `The ${counted(least.items, "item")} with ${whole(least.value)} votes or more `,
      `give ${about(least.expected_samples)}.`),
    button("Keep those", () => choices.change({ min_comparisons: `${least.value}` }))));
  const title = !value.can_sample ? "No winner can be drawn." : "The votes may not be enough.";
  return notice("warn", title,
    value.can_sample ? expected >= 1 && gives : obstacles(value),
    offers.length > 0 && !hasFallenShort && h("ul", { class: "remedies" }, offers));
}
