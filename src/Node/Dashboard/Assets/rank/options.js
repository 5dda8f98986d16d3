// What the leaderboard takes into account.
/// <reference path="./rank.d.ts" />
import { disclosure } from "../app/controls.js";
import { field, form, select } from "../app/fields.js";
import { h } from "../common/dom.js";
import { button, card } from "../common/parts.js";
import { settingText } from "./advice.js";
import { columnOptions, listField, switchField, textField, wordField } from "./inputs.js";
import { ALL_NAMES, LAYOUT_NAMES, NO_LAYOUT, valuesOf, withValue } from "./settings.js";

/** @param {PageContext} page @param {Choices} choices @param {PreviewColumn[]} columns */
export function optionsCard(page, choices, columns) {
  const spare = columns.filter(column => column.role !== "item" && column.role !== "result");
  /** @type {(name: string, none: string, hint?: string) => Child} */
  const spareField = (name, none, hint) =>
    spare.length > 0 && listField(choices, name, [["", none], ...columnOptions(spare)], hint);

  return card("options", "Adjust the ranking", null, h("div", { class: "fields" },
    wordField(choices, "ties"),
    switchField(choices, "advantage"),
    choices.settings.advantage !== "" && spareField("neutral_column", "A column called neutral, if any"),
    spareField("by", "Just one for all the rows"),
    disclosure(page, "features", "Allow for length or another feature", () => featureFields(choices, spare)),
    disclosure(page, "rows", "Choose rows and items", () => [
      textField(choices, "min_comparisons", { type: "number", min: 0, placeholder: "Keep every item" }),
      switchField(choices, "core"),
      h("div", { class: "row" },
        textField(choices, "since", { placeholder: "2020-06" }),
        textField(choices, "until", { placeholder: "2024" })),
      spareField("date_column", "Found from the header"),
      textField(choices, "half_life", { type: "number", min: 0, step: "any" }, "Older rows count for less."),
      columns.length > 0 && filterForm(page, choices, columns),
    ]),
    disclosure(page, "errors", "How sure it is", () => [
      wordField(choices, "errors"),
      spareField("cluster", "Every vote stands alone", "Widens the margins if one voter's votes go together."),
      switchField(choices, "drift"),
    ])));
}

/** Every choice in force, each with a button that takes it back. @param {Choices} choices */
export function choiceChips({ settings, change }) {
  const chip = (/** @type {string} */ text, /** @type {Settings} */ undoing) =>
    h("li", {}, h("bdi", {}, text), button("×", () => change(undoing), { "aria-label": `Undo ${text}` }));
  const layout = LAYOUT_NAMES.filter(name => settings[name]).map(name => settingText(name, settings[name]));
  const others = ALL_NAMES.filter(name => !LAYOUT_NAMES.includes(name)).flatMap(name => {
    const values = valuesOf(settings, name);
    const without = (/** @type {string} */ value) => values.filter(other => other !== value).join("\n");
    return values.map(value => chip(settingText(name, value), { [name]: without(value) }));
  });
  const chips = layout.length > 0 ? [chip(layout.join(" · "), NO_LAYOUT), ...others] : others;
  return chips.length > 0 && h("ul", { id: "chosen", class: "chips", "aria-label": "Your choices" }, chips);
}

/** @param {Choices} choices @param {PreviewColumn[]} spare */
function featureFields(choices, spare) {
  const numbers = spare.filter(column => column.is_numeric);
  const lead = "Something that each side has a number for, such as the length of its answer.";
  if (numbers.length < 2) return h("small", {}, `${lead} This file has no two spare columns of numbers.`);

  /** @param {FormData} data */
  function add(data) {
    const keys = [String(data.get("feature-first")), String(data.get("feature-second"))];
    const feature = `${featureName(keys)}=${keys.join(",")}`;
    choices.change({ feature: withValue(choices.settings, "feature", feature) });
  }
  const options = columnOptions(numbers);
  return [
    h("small", {}, lead),
    form(add, "Add feature",
      field("First side's number", select("feature-first", options, numbers[0].key)),
      field("Second side's number", select("feature-second", options, numbers[1].key))),
    choices.settings.feature !== "" && wordField(choices, "feature_scale"),
  ];
}

/** The words that the two columns' names share, as length is for length_a and length_b. @param {string[]} keys */
function featureName(keys) {
  const [first, second] = keys.map(key => key.split(/[^\p{L}]+/u).filter(Boolean));
  return first.filter(word => second.includes(word)).join(" ") || keys[0].replaceAll("=", " ");
}

/** @param {PageContext} page @param {Choices} choices @param {PreviewColumn[]} columns */
function filterForm(page, choices, columns) {
  /** @param {FormData} data */
  function add(data) {
    const condition = `${data.get("where-column")}${data.get("where-test")}${data.get("where-value")}`;
    choices.change({ where: withValue(choices.settings, "where", condition) });
  }
  const shown = /** @type {HTMLSelectElement | null} */ (document.getElementById("field-where-column"))?.value;
  const column = columns.find(each => each.key === shown) ?? columns.find(each => each.role === "unused") ?? columns[0];
  return form(add, "Add filter",
    field("Only rows where", select("where-column", columnOptions(columns), column.key, page.render)),
    h("div", { class: "row" },
      field("Test", select("where-test", { "=": "is", "!=": "is not" })),
      field("Value", h("input", { name: "where-value", list: "where-values" }))),
    h("datalist", { id: "where-values" }, column.values?.map(value => h("option", { value }))));
}
