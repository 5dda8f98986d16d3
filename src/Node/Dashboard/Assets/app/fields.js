// Forms and their fields.
import { h } from "../common/dom.js";

const DRAFT = "dsampler-draft-";

/** @type {(submit: (data: FormData) => unknown, label: string, ...fields: Child[]) => Element} */
export const form = (submit, label, ...fields) =>
  h("form", {
    onsubmit(event) {
      event.preventDefault();
      submit(new FormData(event.target));
    },
  }, fields, h("button", { class: "primary" }, label));

/**
 * Makes what is typed into a form survive a reload, for as long as the tab lasts.
 * @param {string} key Tells this form from the others.
 * @param {Element} element
 */
export function drafted(key, element) {
  /** @type {Record<string, string>} */
  const draft = JSON.parse(sessionStorage.getItem(DRAFT + key) ?? "{}");
  for (const control of element.querySelectorAll("[name]")) {
    const value = draft[control.getAttribute("name") ?? ""];
    if (value !== undefined) restore(control, value);
  }
  /** @type {HTMLElement} */ (element).oninput = event => {
    const { name, type, value, checked } = /** @type {HTMLInputElement} */ (event.target);
    if (type === "file" || type === "password") return;
    const saved = JSON.parse(sessionStorage.getItem(DRAFT + key) ?? "{}");
    saved[name] = type === "checkbox" && !checked ? "" : value;
    sessionStorage.setItem(DRAFT + key, JSON.stringify(saved));
  };
  return element;
}

/** @param {string} key */
export const forgetDraft = key => sessionStorage.removeItem(DRAFT + key);

/** @param {Element} control @param {string} value */
function restore(control, value) {
  if (control instanceof HTMLSelectElement) {
    for (const option of control.options) option.defaultSelected = option.value === value;
  } else if (control instanceof HTMLInputElement && ["checkbox", "radio"].includes(control.type)) {
    control.defaultChecked = control.value === value;
  } else if (control instanceof HTMLInputElement || control instanceof HTMLTextAreaElement) {
    control.defaultValue = value;
  }
}

/** @param {string} label @param {Element} control @param {Child} [hint] */
export function field(label, control, hint) {
  control.id = `field-${control.getAttribute("name")}`;
  const hintId = `${control.id}-hint`;
  if (hint) control.setAttribute("aria-describedby", hintId);
  return h("div", { id: `${control.id}-row`, class: "field" },
    h("label", { for: control.id }, label),
    control,
    hint && h("small", { id: hintId }, hint));
}

/** @param {string} name @param {Attributes} attributes */
export const wholeNumber = (name, attributes) =>
  h("input", { name, type: "number", min: 1, max: Number.MAX_SAFE_INTEGER, ...attributes });

/**
 * @param {string} name
 * @param {Record<string, string> | [value: string, text: string][]} options
 * @param {string} [chosen]
 * @param {(value: string) => void} [choose]
 */
export function select(name, options, chosen, choose) {
  const entries = Array.isArray(options) ? options : Object.entries(options);
  return h("select", { name, onchange: choose && (event => choose(event.target.value)) },
    entries.map(([value, text]) => h("option", { value, selected: value === chosen }, text)));
}

/** @param {string} name @param {string} label @param {Attributes} [attributes] */
export const checkbox = (name, label, attributes) =>
  h("label", { class: "check" }, h("input", { name, type: "checkbox", value: "true", ...attributes }), label);

/**
 * @param {string} label
 * @param {Record<string, string>} options
 * @param {string} chosen
 * @param {(value: string) => void} choose
 */
export function segments(label, options, chosen, choose) {
  const radio = (/** @type {string} */ value) =>
    h("input", { type: "radio", name: label, value, checked: value === chosen, onchange: () => choose(value) });
  return h("div", { class: "segments", role: "radiogroup", "aria-label": label },
    Object.entries(options).map(([value, text]) => h("label", {}, radio(value), text)));
}
