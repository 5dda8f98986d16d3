// Numbers as the pages spell them. The locale is fixed, to match the pages' language and the command's output.

const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const ROUGH = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const TIME = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit", second: "2-digit" });

export const NONE = "–";

/** @param {number} value */
export const whole = value => WHOLE.format(value);

/** Three significant digits. @param {number | null} value */
export const rough = value => (value === null ? NONE : value >= 1e15 ? value.toExponential(0) : (value >= 1e6 ? COMPACT : ROUGH).format(value));

/** Exact while it fits a tile. @param {number} value */
export const brief = value => (value < 1e7 ? whole(value) : rough(value));

/** @param {number} value @param {number} digits */
export const fixed = (value, digits) => value.toFixed(digits).replace(/^-(?=[0.]*$)/, "").replace("-", "−");

/** @param {number} share */
export const percent = share => (share === 0 ? "0%" : share < 1e-5 ? "<0.001%" : `${(100 * share).toFixed(share < 1e-3 ? 3 : share < 1e-2 ? 2 : 1)}%`);

/** A length or position, for CSS and SVG. @param {number} share */
export const along = share => `${(100 * Math.min(1, Math.max(0, share || 0))).toFixed(2)}%`;

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} moment */
export const time = moment => TIME.format(new Date(moment));

/** A p-value. @param {number} p */
export const chance = p => (p < 1e-4 ? "p\u00a0<\u00a00.0001" : `p\u00a0=\u00a0${Number(p.toPrecision(2))}`);
