// The choices made for a file: what the page calls each, and which requests carry it.
/// <reference path="./rank.d.ts" />
import { remembered } from "../app/address.js";

const LAST_ADDRESS = "dsampler-rank-";

/** Those that say what a row holds. They go together, so one reading replaces all of another. */
const LAYOUT = {
  winner_column: "Winner",
  loser_column: "Loser",
  side_columns: "Sides",
  outcome_column: "Who won",
  score_columns: "Scores",
  wins_columns: "Numbers of wins",
  margin_column: "Margin",
  id_columns: "Which contest",
  item_column: "Item",
  choice_column: "Chosen",
  rank_column: "Place or score",
  item_columns: "Items",
  rank_columns: "Places",
};

const SPELLING = { outcomes: "Meaning of results", grades: "Ends of the scale", best: "The best is" };

const READING = {
  count_column: "Times a row happened",
  weight_column: "Weight of a row",
  valid_column: "Whether a row counts",
  unranked: "Items that a ranking leaves out",
  ballot: "All the items on the ballot",
  missing: "Cells that mean nothing",
  mirrored_rows: "A game told from each side",
  columns: "Header",
  separator: "Separator",
  decimal: "Decimal mark",
  encoding: "Encoding",
  sheet: "Sheet",
  orient: "Outer keys",
  skip_bad_rows: "Skip rows that cannot be read",
};

const ROWS = {
  min_comparisons: "Fewest votes for an item",
  items: "Only these items",
  where: "Only rows where",
  since: "From",
  until: "Until",
  date_column: "Dates",
  date_order: "Order of dates",
};

const MODEL = {
  ties: "Ties",
  advantage: "Home or first side has an advantage",
  neutral_column: "Neutral ground",
  feature: "Allow for",
  feature_scale: "Measure the lead as",
  by: "A leaderboard for each",
  errors: "Margins of error",
  cluster: "Voter",
  half_life: "Half-life in days",
  drift: "Look for change over time",
  core: "Only items that the votes can place",
  prior: "Pull toward the average",
};

const DRAW = { keep_order: "Who met whom depended on earlier results" };

/** @type {Record<string, string>} */
export const LABELS = { ...LAYOUT, ...SPELLING, ...READING, ...ROWS, ...MODEL, ...DRAW };

/** The values that the page offers in its own words. @type {Record<string, Record<string, string>>} */
export const WORDS = {
  ties: {
    "": "Leave them out",
    half: "Half a win each",
    davidson: "Model them (Davidson)",
    "rao-kupper": "Model them (Rao–Kupper)",
  },
  errors: { "": "Standard", sandwich: "Robust (sandwich)", bootstrap: "Resampled (bootstrap)" },
  feature_scale: { "": "A difference", ratio: "A ratio", standard: "A standardised ratio" },
  best: { "": "Automatic", lowest: "The lowest", highest: "The highest" },
  unranked: { "": "Automatic", absent: "Were not shown", last: "Came last" },
  mirrored_rows: { "": "Automatic", merge: "Counts once", keep: "Is two games" },
  separator: { "": "Automatic", ",": "Comma", ";": "Semicolon", tab: "Tab", "|": "Bar", space: "Space" },
  decimal: { "": "Automatic", point: "Point", comma: "Comma" },
};

export const LAYOUT_NAMES = Object.keys(LAYOUT);
export const READING_NAMES = Object.keys({ ...LAYOUT, ...SPELLING, ...READING });
export const MODEL_NAMES = Object.keys(MODEL);
export const FIT_NAMES = [...READING_NAMES, ...Object.keys(ROWS), ...MODEL_NAMES];
export const DRAW_NAMES = [...READING_NAMES, ...Object.keys(ROWS), ...Object.keys(DRAW)];
export const ALL_NAMES = Object.keys(LABELS);

const REPEATING = ["feature", "where"];

/** Giving one of a pair takes the other away. */
const RIVALS = [["outcomes", "grades"], ["count_column", "weight_column"]];

/** The node refuses the first without the second, so it goes when that does. */
const NEEDS = [["neutral_column", "advantage"], ["feature_scale", "feature"]];

/** @param {string[]} names @returns {Settings} */
export const cleared = names => Object.fromEntries(names.map(name => [name, ""]));

export const NO_LAYOUT = cleared([...LAYOUT_NAMES, ...Object.keys(SPELLING)]);

/** @param {PageContext} page @returns {Choices} */
export function choicesOf(page) {
  const [settings, change] = remembered(page, cleared(ALL_NAMES));
  return { settings, change: changed => change(withConsequences(changed)) };
}

/** @param {Settings} settings @param {string} name */
export const valuesOf = (settings, name) => settings[name].split("\n").filter(Boolean);

/** @param {Settings} settings @param {string[]} names @param {Settings} [more] */
export function queryOf(settings, names, more = {}) {
  const given = names.flatMap(name => valuesOf(settings, name).map(value => [name, value]));
  return String(new URLSearchParams([...given, ...Object.entries(more).filter(([, value]) => value !== "")]));
}

/**
 * What carries a remedy out; null if it names a setting that the page lacks.
 * @param {Remedy} remedy
 * @param {Settings} settings
 * @returns {Settings | null}
 */
export function changesFor({ apply }, settings) {
  const names = Object.keys(apply ?? {});
  if (!apply || !names.every(name => name in LABELS)) return null;

  // The sides alone only turn a reading round.
  const isNewReading = names.some(name => name !== "side_columns" && name in LAYOUT);
  const changes = isNewReading ? { ...NO_LAYOUT } : {};
  for (const [name, value] of Object.entries(apply)) {
    changes[name] = value !== "" && REPEATING.includes(name) ? withValue(settings, name, value) : value;
  }
  return changes;
}

/**
 * Adds to a repeating setting.
 * @param {Settings} settings
 * @param {string} name
 * @param {string} value
 */
export function withValue(settings, name, value) {
  const others = valuesOf(settings, name).filter(other => other.toLowerCase() !== value.toLowerCase());
  return [...others, value].join("\n");
}

/** Notes the page's address, so that the list of files leads back to the same choices. @param {string} id */
export const noteAddress = id => sessionStorage.setItem(LAST_ADDRESS + id, location.hash);

/** @param {string} id */
export const lastAddress = id => sessionStorage.getItem(LAST_ADDRESS + id) ?? `#/rank/${id}`;

/** @param {Settings} changed */
function withConsequences(changed) {
  const all = { ...changed };
  for (const [one, other] of RIVALS) {
    if (changed[one]) all[other] = "";
    else if (changed[other]) all[one] = "";
  }
  for (const [dependent, needed] of NEEDS) if (changed[needed] === "") all[dependent] = "";
  return all;
}
