// Views are functions from data to elements. Strings only ever become text nodes, so a name cannot act as markup.

const SVG = "http://www.w3.org/2000/svg";
const EVENTS = ["click", "input", "change", "submit", "keydown", "paste", "pointerover", "toggle", "dragover", "drop"];
const HANDLERS = EVENTS.map(event => `on${event}`);

/** @type {Map<string, unknown[]>} */
const lastInputs = new Map();

/** @type {Map<ChildNode, Element>} */
const standIns = new Map();

/** @type {(tag: string, attributes?: Attributes, ...children: Child[]) => Element} */
export const h = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes?: Attributes, ...children: Child[]) => Element} */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS(SVG, tag), attributes, children);

/**
 * Returns a function that brings the page up to date with the view. It changes only what differs, so that a live update
 * keeps the focus, the selection and what has been typed.
 * @param {() => Child} view
 */
export function mount(view) {
  const root = document.body.appendChild(h("div"));
  return () => {
    patch(root, h("div", {}, view()));
    // A stand-in reaches the page when the element that it stands for has moved.
    for (const [standIn, element] of standIns) if (standIn.isConnected) standIn.replaceWith(element);
    standIns.clear();
  };
}

/**
 * Skips a costly view while its inputs stay the same.
 * @param {string} id The id of the view's element.
 * @param {unknown[]} inputs
 * @param {() => Element} view
 */
export function unlessSame(id, inputs, view) {
  const element = document.getElementById(id);
  const last = lastInputs.get(id);
  lastInputs.set(id, inputs);
  if (!element || !last || inputs.some((input, index) => input !== last[index])) return view();
  const standIn = h("div");
  standIns.set(standIn, element);
  return standIn;
}

/** The data that the program wrote into the page. */
export function pageData() {
  return JSON.parse(document.getElementById("data")?.textContent ?? "null");
}

/** @param {HTMLElement | SVGElement} element @param {Attributes} attributes @param {Child[]} children */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (HANDLERS.includes(name)) Reflect.set(element, name, value);
    // The security policy forbids style attributes, and allows the style object.
    else if (name.startsWith("--")) element.style.setProperty(name, String(value));
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : String(value));
  }
  append(element, children);
  return element;
}

/**
 * An absent child leaves an empty text node, so that its siblings keep their places.
 * @param {Element} parent
 * @param {Child} child
 */
function append(parent, child) {
  if (Array.isArray(child)) child.forEach(each => append(parent, each));
  else if (child instanceof Node) parent.append(child);
  else parent.append(child === false || child == null ? "" : String(child));
}

/** @param {ChildNode} shown @param {ChildNode} wanted */
function patch(shown, wanted) {
  if (standIns.get(wanted) === shown) return;
  const isOther = shown.nodeName !== wanted.nodeName || Reflect.get(shown, "id") !== Reflect.get(wanted, "id");
  if (isOther || standIns.has(wanted)) return shown.replaceWith(wanted);
  if (shown.nodeValue !== wanted.nodeValue) shown.nodeValue = wanted.nodeValue;
  if (shown instanceof Element) copyAttributes(/** @type {HTMLElement} */ (shown), /** @type {HTMLElement} */ (wanted));

  const olds = [...shown.childNodes];
  const news = [...wanted.childNodes];
  news.forEach((child, index) => (index < olds.length ? patch(olds[index], child) : shown.appendChild(child)));
  olds.slice(news.length).forEach(child => child.remove());
}

/** @param {HTMLElement} shown @param {HTMLElement} wanted */
function copyAttributes(shown, wanted) {
  for (const name of new Set([...shown.getAttributeNames(), ...wanted.getAttributeNames()])) {
    const value = wanted.getAttribute(name);
    // Whether a disclosure is open is the reader's to say.
    if (name === "open" || value === shown.getAttribute(name)) continue;
    if (name === "style") shown.style.cssText = wanted.style.cssText;
    else if (value === null) shown.removeAttribute(name);
    else shown.setAttribute(name, value);
    followAttribute(shown, name, value);
  }
  for (const name of HANDLERS) Reflect.set(shown, name, Reflect.get(wanted, name));
}

/**
 * A control that its user has touched no longer follows its attributes by itself.
 * @param {HTMLElement} control
 * @param {string} name
 * @param {string | null} value
 */
function followAttribute(control, name, value) {
  if (name === "checked" || name === "selected") Reflect.set(control, name, value !== null);
  const isTyped = name === "value" && control instanceof HTMLInputElement;
  if (isTyped && control.value !== (value ?? "")) control.value = value ?? "";
}
