// Lets the keyboard, a finger and the mouse read a chart's marks one by one.
import { h } from "../common/dom.js";

const HINT = "The arrow keys read each value.";

/** The mark that each chart is at, which outlives a live update. @type {Map<string, number>} */
const places = new Map();

/**
 * @param {string} id
 * @param {string} label What the chart shows.
 * @param {Element} chart Each mark has its sentence in `data-says`. The one that is being read gets `data-current`.
 * @param {number} [columns] For marks in a grid, so that up and down move by a row.
 */
export function explorable(id, label, chart, columns = 1) {
  const box = /** @type {HTMLElement} */ (
    h("div", { id, class: "explorable", tabindex: 0, role: "group", "aria-label": label },
      chart,
      h("p", { class: "readout", "aria-live": "polite" })));

  box.onkeydown = event => {
    const place = placeAfter(event.key, places.get(id), columns);
    if (place === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    places.set(id, place);
    show(/** @type {Element} */ (event.currentTarget))?.scrollIntoView({ block: "nearest" });
  };
  box.onpointerover = event => {
    const shown = /** @type {Element} */ (event.currentTarget);
    const mark = /** @type {Element} */ (event.target).closest("[data-says]");
    if (!mark) return;
    places.set(id, marksOf(shown).indexOf(mark));
    show(shown);
  };
  show(box);
  return box;
}

/** Forgets where each chart was, for a page with other charts. */
export const forgetPlaces = () => places.clear();

/** @param {string} key @param {number | undefined} place @param {number} columns */
function placeAfter(key, place, columns) {
  if (key === "Home") return 0;
  if (key === "End") return Infinity;
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns }[key];
  if (step === undefined) return undefined;
  return place === undefined ? 0 : Math.max(0, place + step);
}

/** @param {Element} box */
const marksOf = box => [...box.querySelectorAll("[data-says]")];

/** @param {Element} box */
function show(box) {
  const marks = marksOf(box);
  const place = Math.min(places.get(box.id) ?? -1, marks.length - 1);
  if (place >= 0) places.set(box.id, place);
  marks.forEach((mark, index) => mark.toggleAttribute("data-current", index === place));
  /** @type {Element} */ (box.lastElementChild).textContent = marks[place]?.getAttribute("data-says") ?? HINT;
  return marks[place];
}
