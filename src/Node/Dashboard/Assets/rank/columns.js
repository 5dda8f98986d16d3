// Correcting how a file is read, from lists.
/// <reference path="./rank.d.ts" />
import { disclosure } from "../app/controls.js";
import { checkbox, field, select } from "../app/fields.js";
import { h } from "../common/dom.js";
import { shortened } from "../common/names.js";
import { footnote } from "../common/parts.js";
import { columnOptions, listField, switchField, textField, titleOf, wordField } from "./inputs.js";
import { LAYOUTS, layoutOf, pick, picksOf, settingsOf } from "./layouts.js";
import { LAYOUT_NAMES, NO_LAYOUT, READING_NAMES, queryOf } from "./settings.js";

/** @import { Layout, Picks, Slot } from "./layouts.js" */

const MOST_RESULTS = 10;
const MEANINGS = ["The first side won", "The second side won", "A tie"];

/** @param {PageContext} page @param {Choices} choices */
export function columnEditor(page, choices) {
  const { settings, change } = choices;

  /** What has been picked and is not yet enough to read by. It lapses when the settings change in another way. */
  let draft = /** @type {{ layout?: Layout, picks?: Picks, meanings?: string[][], under: string }} */ ({ under: "" });

  /** @param {Layout} layout @param {Picks} picks */
  function apply(layout, picks) {
    const picked = settingsOf(layout, picks);
    const hasSameResult = picked?.outcome_column === settings.outcome_column;
    const kept = {
      best: layout.hasBest ? settings.best : "",
      ...(hasSameResult && { outcomes: settings.outcomes, grades: settings.grades }),
    };
    if (picked) change({ ...NO_LAYOUT, ...kept, ...picked });
    draft = { layout, picks, under: queryOf(settings, READING_NAMES) };
    page.render();
  }

  /** @param {string[][]} meanings The spellings of a win of each side, and of a tie. */
  function explain(meanings) {
    const isEnough = meanings[0].length > 0 && meanings[1].length > 0;
    const outcomes = meanings.map(spellings => spellings.join("|")).filter(Boolean).join(",");
    change({ outcomes: isEnough ? outcomes : "" });
    draft = { ...draft, meanings, under: queryOf(settings, READING_NAMES) };
    page.render();
  }

  /** @param {FilePreview} preview */
  return ({ columns, reading }) => {
    if (draft.under !== queryOf(settings, READING_NAMES)) draft = { under: "" };
    const current = layoutOf(settings) ? settings : reading;
    const layout = draft.layout ?? layoutOf(current);
    const picks = draft.picks ?? (layout ? picksOf(layout, current) : {});
    const results = columns.find(column => column.key === picks.outcome_column?.[0])?.values;
    const meanings = draft.meanings ?? meaningsIn(settings.outcomes);

    /** @param {string} index */
    function chooseLayout(index) {
      const chosen = LAYOUTS[Number(index)];
      if (index !== "") return apply(chosen, picksOf(chosen, current));
      draft = { under: "" };
      change(NO_LAYOUT);
    }
    /** @type {[string, string][]} */
    const titles = LAYOUTS.map((each, index) => [`${index}`, each.title]);
    const chosenIndex = layout ? `${LAYOUTS.indexOf(layout)}` : "";
    return [
      columns.length > 0 && h("div", { class: "columns" },
        field("Each row holds", select("layout", [["", "Automatic"], ...titles], chosenIndex, chooseLayout)),
        layout?.slots.map(slot => slotField(layout, picks, slot, columns, () => apply(layout, picks))),
        layout?.hasBest && wordField(choices, "best")),
      layout && !settingsOf(layout, picks) && footnote("Choose the other columns, and the file is read again."),
      results && results.length <= MOST_RESULTS && meaningFields(results, meanings, explain),
      disclosure(page, "reading-more", "More about this file", () => otherFields(choices, columns)),
    ];
  };
}

/**
 * @param {Layout} layout
 * @param {Picks} picks
 * @param {Slot} slot
 * @param {PreviewColumn[]} columns
 * @param {() => void} done
 */
function slotField(layout, picks, slot, columns, done) {
  const keys = picks[slot.setting];
  if (slot.place !== undefined) {
    const choose = (/** @type {string} */ key) => {
      pick(layout, picks, slot, key);
      done();
    };
    const none = slot.isOptional ? "None" : "Choose a column";
    const options = /** @type {[string, string][]} */ ([["", none], ...columnOptions(columns)]);
    return field(slot.label, select(`${slot.setting}-${slot.place}`, options, keys[slot.place] ?? "", choose));
  }

  const box = (/** @type {PreviewColumn} */ column) => checkbox(slot.setting, titleOf(column), {
    checked: keys.includes(column.key),
    onchange(event) {
      picks[slot.setting] = event.target.checked ? [...keys, column.key] : keys.filter(key => key !== column.key);
      done();
    },
  });
  const legend = h("legend", {}, slot.label, h("small", {}, " in the order you tick them"));
  return h("fieldset", {}, legend, columns.map(box));
}

/** @param {string} outcomes */
function meaningsIn(outcomes) {
  const [first = "", second = "", ...ties] = outcomes.split(",");
  return [first, second, ties.join("|")].map(spellings => spellings.split("|").filter(Boolean));
}

/** @param {string[]} results @param {string[][]} meanings @param {(meanings: string[][]) => void} explain */
function meaningFields(results, meanings, explain) {
  const options = /** @type {[string, string][]} */ ([["", "Automatic"], ...Object.entries(MEANINGS)]);
  const fields = results.filter(result => !/[,|"]/.test(result)).map((result, index) => {
    const chosen = meanings.findIndex(spellings => spellings.includes(result));
    const others = meanings.map(spellings => spellings.filter(spelling => spelling !== result));
    const choose = (/** @type {string} */ meaning) =>
      explain(others.map((spellings, at) => (`${at}` === meaning ? [...spellings, result] : spellings)));
    return field(`“${shortened(result, 30)}” means`, select(`result-${index}`, options, `${chosen}`, choose));
  });
  const isHalfDone = meanings.flat().length > 0 && (meanings[0].length === 0 || meanings[1].length === 0);
  return [h("div", { class: "columns" }, fields), isHalfDone && footnote("Say what stands for a win of each side.")];
}

/** @param {Choices} choices @param {PreviewColumn[]} columns */
function otherFields(choices, columns) {
  const numbers = columnOptions(columns.filter(column => column.is_numeric));
  const header = columns.map((_, index) => `c${index + 1}`).join(",");
  const noLayout = Object.fromEntries(LAYOUT_NAMES.map(name => [name, ""]));
  return h("div", { class: "columns" },
    listField(choices, "count_column", [["", "Automatic"], ["none", "Once"], ...numbers]),
    listField(choices, "weight_column", [["", "Automatic"], ["none", "All the same"], ...numbers]),
    wordField(choices, "unranked"),
    wordField(choices, "mirrored_rows"),
    wordField(choices, "separator"),
    wordField(choices, "decimal"),
    textField(choices, "encoding", { placeholder: "Such as windows-1252" }),
    textField(choices, "sheet", { placeholder: "Of a workbook" }),
    textField(choices, "missing", { placeholder: "Such as BYE,0" }),
    textField(choices, "grades", { placeholder: "Such as 1,7" }),
    h("div", { class: "checks" },
      checkbox("columns", "The first row is no header", {
        checked: choices.settings.columns !== "",
        onchange: event => choices.change({ ...noLayout, columns: event.target.checked ? header : "" }),
      }),
      switchField(choices, "skip_bad_rows")));
}
