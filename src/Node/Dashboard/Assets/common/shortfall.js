// Why comparisons gave few samples, or none.
import { names } from "./parts.js";

/** The worst bottlenecks. Among few items nearly all come near the floor, and marking them all would say nothing. @param {Insight} insight */
export const worstBottlenecks = insight => insight.bottlenecks.slice(0, Math.max(1, Math.floor(insight.item_count / 4)));

/** What rules samples out, however many comparisons of the other items come. @param {{ unlinked: string[], unbeaten: string[] }} limits */
export const obstacles = ({ unlinked, unbeaten }) => [
  unlinked.length > 0 && ["No votes link ", names(unlinked), " to the rest. "],
  unbeaten.length > 0 && ["The rest never beat ", names(unbeaten), ". "],
];

/** @param {Insight} insight */
export const shortfall = insight =>
  insight.floor === null
    ? ["A winner must have beaten every other item through a chain of wins, and no item has. ", obstacles(insight)]
    : ["Each draw takes a loss of every other item, and ", names(worstBottlenecks(insight)), " lost least often. "];
