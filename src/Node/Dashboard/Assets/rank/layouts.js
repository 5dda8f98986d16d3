// The ways in which a row can hold a comparison, each with the columns that it needs.
/// <reference path="./rank.d.ts" />

/**
 * @typedef {object} Slot
 * @property {string} label
 * @property {string} setting
 * @property {number} [place] Its place in the setting's list. With none it takes any number of columns.
 * @property {boolean} [isOptional]
 * @typedef {{ title: string, slots: Slot[], hasBest?: boolean }} Layout
 * @typedef {Record<string, string[]>} Picks The keys of the columns, by setting.
 */

/** @param {string} label @param {string} setting @returns {Slot} */
const one = (label, setting, place = 0) => ({ label, setting, place });

const SIDES = [one("First side", "side_columns"), one("Second side", "side_columns", 1)];
const CONTEST = [one("Item", "item_column"), { label: "Which contest", setting: "id_columns" }];

/** @type {Layout[]} */
export const LAYOUTS = [
  { title: "A winner and a loser", slots: [one("Winner", "winner_column"), one("Loser", "loser_column")] },
  { title: "Two sides, and who won", slots: [...SIDES, one("Who won", "outcome_column")] },
  {
    title: "Two sides, and their scores",
    slots: [...SIDES, one("First side's score", "score_columns"), one("Second side's score", "score_columns", 1)],
    hasBest: true,
  },
  {
    title: "Two sides, and their numbers of wins",
    slots: [
      ...SIDES,
      one("First side's wins", "wins_columns"),
      one("Second side's wins", "wins_columns", 1),
      { ...one("Number of ties", "wins_columns", 2), isOptional: true },
    ],
  },
  { title: "Two sides, and the first's margin", slots: [...SIDES, one("Margin", "margin_column")] },
  {
    title: "One item, and its place or score",
    slots: [one("Place or score", "rank_column"), ...CONTEST],
    hasBest: true,
  },
  { title: "One item, and whether it was chosen", slots: [one("Chosen", "choice_column"), ...CONTEST] },
  {
    title: "Several items, and the winner",
    slots: [one("Winner", "winner_column"), { label: "Items", setting: "item_columns" }],
  },
  {
    title: "Several items, and the place of each",
    slots: [{ label: "Items", setting: "item_columns" }, { label: "Places", setting: "rank_columns" }],
    hasBest: true,
  },
  { title: "A ranking, with the best first", slots: [{ label: "Items, the best first", setting: "item_columns" }] },
  { title: "A place under each item's name", slots: [{ label: "Items", setting: "rank_columns" }], hasBest: true },
];

/** The first layout for which the settings name every column. @param {Settings} settings */
export const layoutOf = settings => LAYOUTS.find(layout => layout.slots.every(slot => settings[slot.setting]));

/** @param {Layout} layout @param {Settings} settings @returns {Picks} */
export const picksOf = (layout, settings) =>
  Object.fromEntries(layout.slots.map(({ setting }) => [setting, settings[setting]?.split(",").filter(Boolean) ?? []]));

/**
 * Puts a column in a slot. One that another slot has changes places, so that two sides are swapped in one step.
 * @param {Layout} layout
 * @param {Picks} picks
 * @param {Slot} slot
 * @param {string} key
 */
export function pick(layout, picks, { setting, place = 0 }, key) {
  const before = picks[setting][place] ?? "";
  for (const other of layout.slots) {
    const keys = picks[other.setting];
    if (key !== "" && other.place !== undefined && keys[other.place] === key) keys[other.place] = before;
  }
  picks[setting][place] = key;
}

/** Null while a column is still to be chosen. @param {Layout} layout @param {Picks} picks @returns {Settings | null} */
export function settingsOf(layout, picks) {
  const isComplete = layout.slots.every(slot => slot.isOptional || picks[slot.setting][slot.place ?? 0]);
  const joined = Object.entries(picks).map(([setting, keys]) => [setting, keys.filter(Boolean).join(",")]);
  return isComplete ? Object.fromEntries(joined) : null;
}
