// The node's refusals, warnings and suggestions, in the page's words and with a button for each remedy.
/// <reference path="./rank.d.ts" />
import { h } from "../common/dom.js";
import { button, notice } from "../common/parts.js";
import { LABELS, LAYOUT_NAMES, WORDS, changesFor } from "./settings.js";

/** The node calls every file by these words. */
const THE_FILE = /^the file[:,]? ?/;

/** @param {string} name @param {string} [value] */
export function settingText(name, value) {
  const label = LABELS[name] ?? capitalised(name.replaceAll("_", " "));
  if (!value || value === "true") return label;
  return `${label}: ${WORDS[name]?.[value] ?? value.replaceAll(",", ", ")}`;
}

/** @param {Advice} advice @returns {Child} */
export function causeOf({ place, cause }) {
  const where = place?.replace(THE_FILE, "");
  const [first, ...rest] = cause;
  const text = `${where ? `${where}: ` : ""}${first?.text?.replace(/^the file: /, "") ?? ""}`;
  const isSentence = /[.?]$/.test(cause.at(-1)?.text?.trimEnd() ?? "");
  return [capitalised(text), worded(first?.setting ? cause : rest), !isSentence && "."];
}

/** @param {Advice} advice @param {Choices} choices */
export function remediesOf(advice, choices) {
  // A remedy that only lists which columns could be named is the lists' own job.
  const isListed = (/** @type {AdvicePart} */ part) => LAYOUT_NAMES.includes(part.setting ?? "") && !part.value;
  const isUnknown = (/** @type {AdvicePart} */ part) => part.setting !== undefined && !(part.setting in LABELS);
  const isForTerminal = (/** @type {AdvicePart} */ part) => part.text?.includes("'dsampler plan'");
  const isOffered = (/** @type {AdvicePart} */ part) => !isListed(part) && !isUnknown(part) && !isForTerminal(part);
  const shown = advice.remedies.filter(remedy => remedy.parts.every(isOffered));
  return shown.length > 0 && h("ul", { class: "remedies" }, shown.map(remedy => {
    const changes = changesFor(remedy, choices.settings);
    return h("li", {},
      h("span", {}, worded(remedy.parts)),
      changes && !isInForce(changes, choices.settings) && button("Apply", () => choices.change(changes)));
  }));
}

/** Whether any of its remedies has been applied. @param {Advice} advice @param {Settings} settings */
export const isTaken = (advice, settings) =>
  advice.remedies.some(remedy => {
    const changes = changesFor(remedy, settings);
    return changes ? isInForce(changes, settings) : remedy.parts.some(part => settings[part.setting ?? ""]);
  });

/** @param {Tone} tone @param {string} title @param {Advice} advice @param {Choices} choices */
export const adviceNotice = (tone, title, advice, choices) =>
  notice(tone, title, causeOf(advice), remediesOf(advice, choices));

/** @param {string} title @param {Refusal} error @param {Choices} choices @param {() => void} [retry] */
export function refusalNotice(title, error, choices, retry) {
  const advice = error.problem?.advice;
  if (advice) return adviceNotice("bad", title, advice, choices);
  return notice("bad", title, error.message, retry && button("Try again", retry));
}

/** @param {Settings} changes @param {Settings} settings */
const isInForce = (changes, settings) => Object.entries(changes).every(([name, value]) => settings[name] === value);

/** @param {AdvicePart[]} parts */
const worded = parts =>
  parts.map(({ text, setting, value }) => text ?? h("span", { class: "setting" }, settingText(setting ?? "", value)));

/** @param {string} text */
const capitalised = text => text.charAt(0).toUpperCase() + text.slice(1);
