import { h } from "../common/dom.js";

/** @type {(submit: (data: FormData) => unknown, label: string, ...fields: Child[]) => Element} */
export const form = (submit, label, ...fields) =>
  h("form", {
    onsubmit(event) {
      event.preventDefault();
      submit(new FormData(event.target));
    },
  }, fields, h("button", { class: "primary" }, label));

/** @param {string} label @param {Element} control @param {string} [hint] */
export function field(label, control, hint) {
  control.id = `field-${control.getAttribute("name")}`;
  if (hint) control.setAttribute("aria-describedby", `${control.id}-hint`);
  return h("div", { id: `${control.id}-row`, class: "field" }, h("label", { for: control.id }, label), control, hint && h("small", { id: `${control.id}-hint` }, hint));
}

/** @param {string} name @param {Attributes} attributes */
export const wholeNumber = (name, attributes) => h("input", { name, type: "number", min: 1, max: Number.MAX_SAFE_INTEGER, ...attributes });

/** @param {string} name @param {Record<string, string>} options */
export const select = (name, options) => h("select", { name }, Object.entries(options).map(([value, text]) => h("option", { value }, text)));

/** @param {string} name @param {string} label */
export const checkbox = (name, label) => h("label", { class: "check" }, h("input", { name, type: "checkbox", value: "true" }), label);

/** @param {string} label @param {Record<string, string>} options @param {string} chosen @param {(value: string) => void} choose */
export const segments = (label, options, chosen, choose) =>
  h("div", { class: "segments", role: "radiogroup", "aria-label": label }, Object.entries(options).map(([value, text]) =>
    h("label", {}, h("input", { type: "radio", name: label, value, checked: value === chosen, onchange: () => choose(value) }), text)));
