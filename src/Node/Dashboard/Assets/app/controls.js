// Controls that keep a little state of their own.
import { h } from "../common/dom.js";
import { button, command } from "../common/parts.js";

const OPENED = "dsampler-open-";
const CONFIRMATION_MS = 2000;

/** The text that was copied a moment ago. */
let copied = "";

/**
 * A section that stays open, or shut, over a reload. Its body is built only while it is open.
 * @param {PageContext} page
 * @param {string} id
 * @param {Child} title
 * @param {() => Child} body
 */
export function disclosure(page, id, title, body) {
  const isOpen = sessionStorage.getItem(OPENED + id) === "true";
  return h("details", {
    id,
    open: isOpen,
    ontoggle(event) {
      // Each open copy that a view makes hears a toggle too, and drawing again for that would never end.
      if (!event.target.isConnected || event.target.open === isOpen) return;
      sessionStorage.setItem(OPENED + id, String(event.target.open));
      page.render();
    },
  }, h("summary", {}, title), isOpen && h("div", { class: "stack" }, body()));
}

/** Where a page keeps the engine's own terms. @param {PageContext} page @param {() => Child} body */
export const detailsSection = (page, body) =>
  h("div", { class: "more" }, disclosure(page, "details", "Details", body));

/** A command or a link, with a button that copies it. @param {PageContext} page @param {string} text */
export function copyable(page, text, label = "Copy") {
  async function copy() {
    // The clipboard's own interface is missing over plain HTTP on a network.
    await (navigator.clipboard?.writeText(text) ?? Promise.reject()).catch(() => copyBySelecting(text));
    copied = text;
    page.render();
    setTimeout(() => {
      copied = "";
      page.render();
    }, CONFIRMATION_MS);
  }
  return h("div", { class: "copyable" },
    command(text),
    button(copied === text ? "Copied" : label, copy, { "aria-live": "polite" }));
}

/** @param {string} text */
function copyBySelecting(text) {
  const focused = /** @type {HTMLElement | null} */ (document.activeElement);
  const box = /** @type {HTMLTextAreaElement} */ (h("textarea", { class: "unseen" }, text));
  (focused?.parentElement ?? document.body).append(box);
  box.select();
  document.execCommand("copy");
  box.remove();
  focused?.focus();
}
