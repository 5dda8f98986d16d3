// Names as the pages show them. Versions of one thing differ at the end, so a long name loses its middle.
import { h } from "./dom.js";
import { whole } from "./format.js";

const LONGEST = 80;
const TAIL = 10;
const LETTERS = new Intl.Segmenter("en");

/** What a reader takes for letters, so that no cut falls inside an emoji or before an accent. @param {string} text */
const lettersOf = text => (/^[ -~]*$/.test(text) ? [...text] : [...LETTERS.segment(text)].map(part => part.segment));

/** @param {string} text @param {number} length */
export function shortened(text, length) {
  const letters = lettersOf(text);
  if (letters.length <= length) return text;
  const head = Math.floor((length - 1) / 2);
  return `${letters.slice(0, head).join("")}…${letters.slice(head + 1 - length).join("")}`;
}

/**
 * Shortens each, but no further than keeps it apart from the others.
 * @param {string[]} texts All different.
 * @param {number} length
 * @returns {string[]}
 */
export function shortenedApart(texts, length) {
  const labels = texts.map(text => shortened(text, length));
  const isShared = labels.map(label => labels.indexOf(label) !== labels.lastIndexOf(label));
  const alike = texts.filter((_, index) => isShared[index]);
  if (alike.length === 0 || length >= LONGEST) return labels;
  const longer = shortenedApart(alike, length + 4);
  return labels.map((label, index) => (isShared[index] ? longer[alike.indexOf(texts[index])] : label));
}

/**
 * It wraps like any text. Inside the class "one-line" its head gives way instead, and its tail stays.
 * It is isolated, so that a right-to-left name cannot reorder the text around it.
 * @param {string} item
 */
export function name(item) {
  const letters = lettersOf(shortened(item, LONGEST));
  const cut = letters.length > TAIL + 4 ? -TAIL : letters.length;
  return h("bdi", { class: "name", title: item },
    h("span", {}, letters.slice(0, cut).join("")),
    cut < 0 && h("span", {}, letters.slice(cut).join("")));
}

/** "a, b and 3 more". @param {string[]} items */
export function names(items, most = 5, word = "and") {
  const rest = items.length > most ? [`${whole(items.length - most)} more`] : [];
  const parts = [...items.slice(0, most).map(name), ...rest];
  const joint = (/** @type {number} */ index) => (index === parts.length - 1 ? ` ${word} ` : ", ");
  return h("span", {}, parts.map((part, index) => [index > 0 && joint(index), part]));
}
