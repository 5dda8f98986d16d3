// The leading items' chances over time, as lines.
/// <reference path="./feeds.d.ts" />
import { explorable } from "../charts/explorable.js";
import { h, svg } from "../common/dom.js";
import { along, counted, percent, time } from "../common/format.js";
import { shortenedApart } from "../common/names.js";
import { card, empty, footnote, name } from "../common/parts.js";

const STYLES = [0, 1, 2, 3, 4, 5];
const MOST_STEPS = 4;

/**
 * @param {FeedHistory} history
 * @param {Map<string, number>} styles Each item's line, kept from call to call so that overtaking changes no colour.
 */
export function historyCard(history, styles) {
  const { points, series } = history;
  if (points.length === 0) {
    return card("history", "Standings over time", null, empty("They appear with the first vote that has a winner."));
  }

  assignStyles(series, styles);
  const [first, second] = series.map(latestOf);
  const leader = first - second < 1e-6 ? "the lead is shared." : [name(series[0].item), " leads."];
  const headline = [`After ${counted(points[points.length - 1].votes, "vote")}, `, leader];
  const lead = [h("strong", {}, headline), " Each line is an item's estimated chance of being chosen from them all."];
  return card("history", "Standings over time", lead,
    h("ol", { class: "leaders" }, series.map(line => h("li", { class: `line-${styles.get(line.item)}` },
      svg("svg", { "aria-hidden": "true" }, svg("line", { x2: "100%", y1: "50%", y2: "50%" })),
      name(line.item),
      h("span", { class: "quiet" }, percent(latestOf(line)))))),
    explorable("history-chart", "Standings over time", chart(history, styles)),
    points.length === 1 && footnote("So far there is only one moment to show."));
}

/** @param {Series} line */
const latestOf = line => line.probabilities.at(-1) ?? 0;

/** @param {Series[]} series @param {Map<string, number>} styles */
function assignStyles(series, styles) {
  for (const item of styles.keys()) if (!series.some(line => line.item === item)) styles.delete(item);
  const free = STYLES.filter(style => ![...styles.values()].includes(style));
  for (const { item } of series) if (!styles.has(item)) styles.set(item, free.shift() ?? 0);
}

/** @param {FeedHistory} history @param {Map<string, number>} styles */
function chart(history, styles) {
  const { points, series } = history;
  const times = points.map(point => Date.parse(point.at));
  const span = times[times.length - 1] - times[0];
  const xs = times.map(moment => (span > 0 ? (moment - times[0]) / span : 1));
  const ticks = ticksFor(history);
  const heightOf = (/** @type {number} */ chance) => 1 - chance / ticks[ticks.length - 1];
  const behindFirst = series.toReversed();
  const classOf = (/** @type {Series} */ line) => `line-${styles.get(line.item)}`;
  const ends = [span > 0 && time(points[0].at), time(points[points.length - 1].at)];
  return h("div", { class: "timeline" },
    svg("svg", { "aria-hidden": "true" },
      ticks.map(tick => [
        svg("line", { class: "grid", x2: "100%", y1: along(heightOf(tick)), y2: along(heightOf(tick)) }),
        svg("text", { dx: -8, y: along(heightOf(tick)) }, `${Number((100 * tick).toPrecision(3))}%`),
      ]),
      svg("svg", { viewBox: "0 0 1 1", preserveAspectRatio: "none" }, behindFirst.map(line =>
        svg("path", { class: classOf(line), d: pathOf(line, xs, heightOf) }))),
      behindFirst.map(line =>
        svg("circle", { class: classOf(line), cx: "100%", cy: along(heightOf(latestOf(line))), r: 4 })),
      moments(history, xs)),
    h("p", { class: "ends" }, ends.map(end => h("span", {}, end))));
}

/**
 * The wild estimates from the first few votes may run off the top, or they would flatten the rest.
 * @param {FeedHistory} history
 */
function ticksFor({ points, series }) {
  const settled = points.findIndex(point => 10 * point.votes >= points[points.length - 1].votes);
  const highest = Math.max(...series.flatMap(line => line.probabilities.slice(settled).map(chance => chance ?? 0)));
  const power = 10 ** Math.floor(Math.log10(highest / MOST_STEPS));
  const step = power * ([1, 2, 2.5, 5].find(factor => MOST_STEPS * factor * power >= highest) ?? 10);
  return Array.from({ length: Math.ceil(highest / step) + 1 }, (_, index) => index * step);
}

/**
 * The line breaks where the item was too low for its chance to be kept.
 * @param {Series} line
 * @param {number[]} xs
 * @param {(chance: number) => number} heightOf
 */
function pathOf({ probabilities }, xs, heightOf) {
  const steps = probabilities.map((chance, index) => {
    if (chance === null) return "";
    const isJoined = index > 0 && probabilities[index - 1] !== null;
    return `${isJoined ? "L" : "M"}${xs[index].toFixed(4)} ${heightOf(chance).toFixed(4)}`;
  });
  return steps.join("");
}

/**
 * A strip for each point, which the pointer and the arrow keys can read.
 * @param {FeedHistory} history
 * @param {number[]} xs
 */
function moments({ points, series }, xs) {
  const labels = shortenedApart(series.map(line => line.item), 24);
  return points.map(({ at, votes }, index) => {
    const left = index === 0 ? 0 : (xs[index - 1] + xs[index]) / 2;
    const right = index === points.length - 1 ? 1 : (xs[index] + xs[index + 1]) / 2;
    const standings = series
      .map((line, place) => ({ label: labels[place], chance: line.probabilities[index] ?? -1 }))
      .filter(({ chance }) => chance >= 0)
      .sort((a, b) => b.chance - a.chance)
      .map(({ label, chance }) => `\u2068${label}\u2069 ${percent(chance)}`);
    const says = `${time(at)}, after ${counted(votes, "vote")}: ${standings.join(", ") || "others led"}.`;
    return svg("g", { class: "moment", "data-says": says },
      svg("rect", { x: along(left), width: along(right - left), height: "100%" }),
      svg("line", { x1: along(xs[index]), x2: along(xs[index]), y2: "100%" }));
  });
}
