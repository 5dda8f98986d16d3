// Fields that each stand for one setting, and change it at once.
/// <reference path="./rank.d.ts" />
import { checkbox, field, select } from "../app/fields.js";
import { h } from "../common/dom.js";
import { shortened } from "../common/names.js";
import { LABELS, WORDS } from "./settings.js";

/** @param {PreviewColumn} column */
export const titleOf = column =>
  column.key === column.name ? column.name : `${shortened(column.name || "No name", 32)} (column ${column.key})`;

/** @param {PreviewColumn[]} columns @returns {[string, string][]} */
export const columnOptions = columns => columns.map(column => [column.key, titleOf(column)]);

/** @param {Choices} choices @param {string} name @param {string} [hint] */
export const wordField = (choices, name, hint) => listField(choices, name, Object.entries(WORDS[name]), hint);

/**
 * @param {Choices} choices
 * @param {string} name
 * @param {[string, string][]} options
 * @param {string} [hint]
 */
export function listField({ settings, change }, name, options, hint) {
  // A remedy or a link may have given a value that the list lacks.
  const chosen = settings[name];
  /** @type {[string, string][]} */
  const all = options.some(([value]) => value === chosen) ? options : [...options, [chosen, chosen]];
  return field(LABELS[name], select(name, all, chosen, value => change({ [name]: value })), hint);
}

/** @param {Choices} choices @param {string} name @param {Attributes} attributes @param {string} [hint] */
export function textField({ settings, change }, name, attributes, hint) {
  /** @type {Attributes} */
  const bound = { name, value: settings[name], onchange: event => change({ [name]: event.target.value.trim() }) };
  return field(LABELS[name], h("input", { ...attributes, ...bound }), hint);
}

/** @param {Choices} choices @param {string} name */
export const switchField = ({ settings, change }, name) =>
  checkbox(name, LABELS[name], {
    checked: settings[name] === "true",
    onchange: event => change({ [name]: event.target.checked ? "true" : "" }),
  });
