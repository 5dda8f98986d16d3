// One file: how it was read, its leaderboard, and draws from it.
/// <reference path="./rank.d.ts" />
import { remembered } from "../app/address.js";
import { download } from "../app/api.js";
import { detailsSection, disclosure } from "../app/controls.js";
import { actions } from "../app/live.js";
import { firstQuery } from "../charts/leaderboard.js";
import { h } from "../common/dom.js";
import { button, card, empty, heading, name, notice } from "../common/parts.js";
import { adviceNotice, refusalNotice } from "./advice.js";
import { answerOf, patiently } from "./answers.js";
import { fileChooser } from "./choose-file.js";
import { columnEditor } from "./columns.js";
import { drawing } from "./draw.js";
import { keptFiles } from "./kept-files.js";
import { choiceChips, optionsCard } from "./options.js";
import { previewCard } from "./preview.js";
import { boardCard, detailCards, leader, modelCards, suggestionsCard } from "./results.js";
import { ALL_NAMES, DRAW_NAMES, FIT_NAMES, READING_NAMES, choicesOf, noteAddress, queryOf } from "./settings.js";

/** @param {PageContext} page @param {string} id */
export function rankFilePage(page, id) {
  const choices = choicesOf(page);
  const given = () => String(new URLSearchParams(Object.entries(choices.settings).filter(([, value]) => value)));
  const chooser = fileChooser(page, given);

  /** @type {View} */
  let view = () => [heading("Rank a file", null), empty("Loading…")];
  keptFiles().then(files => {
    const kept = files.find(each => each.id === id);
    view = kept ? fileView(page, kept, choices, chooser) : () => missingFile(chooser);
    page.render();
  });
  return () => view();
}

/** @param {ReturnType<typeof fileChooser>} chooser */
const missingFile = chooser => [
  heading("Choose the file again", null),
  chooser.problem(),
  h("div", { id: "drop", class: "card" },
    h("p", {}, "A file stays in the browser that opened it, for a day. The choices in this link are still here."),
    chooser.control("Choose a file", "primary")),
];

/**
 * @param {PageContext} page
 * @param {KeptFile} kept
 * @param {Choices} choices
 * @param {ReturnType<typeof fileChooser>} chooser
 * @returns {View}
 */
function fileView(page, { id, file }, choices, chooser) {
  const { settings } = choices;
  const [query, changeQuery] = remembered(page, { ...firstQuery(), slice: "" });
  /** @type {Answer<FilePreview>} */
  const preview = answerOf(page, "preview", file);
  /** @type {Answer<FileLeaderboard>} */
  const board = answerOf(page, "leaderboard", file);
  /** @type {Answer<FileForecast>} */
  const forecast = answerOf(page, "forecast", file);
  const editor = columnEditor(page, choices);
  const draw = drawing(page, file, choices);
  const action = actions(page);

  function askForAnswers() {
    preview.want(queryOf(settings, READING_NAMES));
    board.want(queryOf(settings, FIT_NAMES));
    // The forecast is the slowest, and must not hold the leaderboard up.
    if (board.value) forecast.want(queryOf(settings, DRAW_NAMES));
  }

  /** @param {string} label @param {() => string} path @param {string} ending */
  function exportButton(label, path, ending) {
    const fileName = `${file.name.replace(/\.[^.]*$/, "")}-${ending}`;
    const save = () => patiently(page, () => download(`files/${path()}`, fileName, { method: "POST", body: file }));
    return button(label, () => action.run(label, save), { "aria-busy": action.busy === label && "true" });
  }

  function top() {
    const csv = () => `leaderboard?${queryOf(settings, FIT_NAMES, { format: "csv", scale: query.scale })}`;
    const report = () =>
      `report?${queryOf(settings, ALL_NAMES, { title: file.name, scale: query.scale, ...draw.repeat() })}`;
    const progress = h("span", { role: "status" }, board.isStale ? "Working…" : action.busy && "Preparing the file…");
    return heading(name(file.name), [h("a", { href: "#/rank" }, "Rank another file"), progress],
      board.value && exportButton("Download CSV", csv, "leaderboard.csv"),
      board.value && exportButton("Download report", report, "report.html"),
      chooser.control("Replace file"));
  }

  /** A filter or a model can be what a file is refused for, and its field must then stay in reach. */
  const isAdjusted = () => queryOf(settings, FIT_NAMES) !== queryOf(settings, READING_NAMES);

  /** The lists stay open once a refusal has opened them, so that they do not shut under the hand that mends it. */
  let wasRefused = false;

  return () => {
    askForAnswers();
    noteAddress(id);
    const answer = board.value;
    const reading = answer?.reading ?? [];
    const isMisread = Boolean(board.error?.problem?.advice?.place);
    wasRefused ||= isMisread;
    const title = isMisread ? "The file cannot be read yet." : "It cannot be ranked.";
    const refusal = board.error && h("div", { id: "refusal" }, refusalNotice(title, board.error, choices, board.retry));
    const lists = () => preview.value && editor(preview.value);
    const shownLists = wasRefused
      ? h("div", { id: "columns", class: "stack" }, lists())
      : disclosure(page, "columns", "Correct the columns", lists);

    return h("div", { id: "ranking", class: "stack", "aria-busy": String(board.isStale || preview.isStale) },
      top(),
      choiceChips(choices),
      chooser.problem(),
      action.error !== "" && notice("bad", "The download failed.", action.error),
      isMisread ? refusal : answer && leader(answer.fit.board),
      h("div", { id: "warnings" }, reading.filter(note => note.is_warning)
        .map(warning => adviceNotice("warn", "Check this.", warning, choices))),
      !preview.error && previewCard(preview.value, reading.filter(note => !note.is_warning), choices, shownLists),
      (!isMisread || isAdjusted()) && h("div", { class: "with-side" },
        h("div", { class: "stack" },
          draw.resultCard(),
          answer ? boardCard(answer.fit, query, changeQuery) : (!isMisread && refusal) || placeholder(isMisread)),
        h("div", { class: "stack side" },
          answer && draw.formCard(forecast),
          optionsCard(page, choices, preview.value?.columns ?? [])),
        answer && h("div", { class: "stack" },
          suggestionsCard(answer.notes, forecast.value?.suggestions ?? [], choices),
          modelCards(answer.fit, query, changeQuery))),
      answer && detailsSection(page, () => detailCards(answer, query, choices)));
  };
}

/** @param {boolean} isMisread */
const placeholder = isMisread =>
  card("no-leaderboard", "Leaderboard", null, empty(isMisread ? "It appears once the file can be read." : "Ranking…"));
