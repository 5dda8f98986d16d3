import { percent, whole } from "../common/format.js";
import { card, empty, footnote, legend, name } from "../common/parts.js";
import { bars } from "./bars.js";
import { explorable } from "./explorable.js";

const REACH = 1.959964;

/** @param {Insight} insight @param {boolean} [itemsMayChange] */
export function frequenciesCard({ frequencies }, itemsMayChange) {
  const total = frequencies.reduce((sum, group) => sum + group.samples, 0);
  const rows = frequencies.map(group => ({
    label: group.item === null ? `Ranks ${whole(group.first_rank)}–${whole(group.last_rank)}` : name(group.item),
    value: group.samples / total,
    range: wilson(group.samples, total),
    mark: group.probability,
    says: `${group.item ?? `Ranks ${group.first_rank} to ${group.last_rank}`}: ${percent(group.samples / total)} of the draws, `
      + `with an interval of ${wilson(group.samples, total).map(percent).join(" to ")}. The estimate is ${percent(group.probability)}.`,
    figures: [percent(group.samples / total), percent(group.probability)],
  }));
  return card("frequencies", "Draws against the leaderboard", "Draws do not come from the leaderboard's estimate. The two converge as data grow.",
    total === 0 ? empty("It appears with the first draw.") : [
      explorable("shares", "Each item's share of the draws", bars(["Item", "Draws", "Estimate"], rows)),
      legend([["bar", "Share of draws"], ["range", "Its 95% interval"], ["mark", "Estimate"]]),
      frequencies.some(group => group.item === null) && footnote("Items are grouped by rank, so that each bar has enough draws to judge."),
      itemsMayChange && footnote("An item that joined late had no chance in the draws before it."),
    ]);
}

/** Wilson's interval for a share, which stays sound for a handful of samples. @param {number} hits @param {number} total @returns {[number, number]} */
function wilson(hits, total) {
  const centre = hits + REACH ** 2 / 2;
  const reach = REACH * Math.sqrt((hits * (total - hits)) / total + REACH ** 2 / 4);
  return [(centre - reach) / (total + REACH ** 2), (centre + reach) / (total + REACH ** 2)];
}
