// The three jobs, and the latest of what has been done here.
import { h, svg } from "../common/dom.js";
import { card, footnote } from "../common/parts.js";
import { get } from "./api.js";
import { live } from "./live.js";
import { runsTable } from "./runs-page.js";

const LATEST = 5;

const JOBS = [
  {
    path: "rank",
    title: "Rank a file",
    text: "Drop in votes, games or rankings. Get a leaderboard and a fair draw.",
    action: "Choose a file",
    icon: "M6 3h8l4 4v14H6zM14 3v4h4M9 11h6M9 14h4M9 17h2",
  },
  {
    path: "polls",
    title: "Run a poll",
    text: "List the choices and share a link. People tap the one they prefer, two at a time.",
    action: "Make a poll",
    icon: "M2.5 6h8v12h-8zM13.5 6h8v12h-8zM4.7 12.2l1.3 1.4 2.4-3",
  },
  {
    path: "feeds",
    title: "Follow a feed",
    text: "Send votes from your own app as they happen, and watch the standings move.",
    action: "Start a feed",
    icon: "M3 12h4l3-7 4 14 3-7h4",
  },
];

/** @param {PageContext} page */
export function homePage(page) {
  /** @type {Live<Run[]>} */
  const runs = live(page, async () => (await get(`runs?limit=${LATEST}`)).runs, 2000);
  return () => [
    h("div", { class: "welcome" },
      h("h1", { tabindex: -1 }, "Which one is best?"),
      h("p", {}, "Turn who beat whom into a leaderboard, and draw winners in proportion to how much each is liked.")),
    h("ul", { class: "jobs" }, JOBS.map(job)),
    runs.value && runs.value.length > 0 && card("runs", "Pick up where you left off", null,
      runsTable(runs.value),
      footnote(h("a", { href: "#/runs" }, "See all the runs"))),
  ];
}

/** @param {typeof JOBS[number]} job */
function job({ path, title, text, action, icon }) {
  return h("li", { class: "card" },
    svg("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: icon })),
    h("h2", {}, title),
    h("p", {}, text),
    h("a", { href: `#/${path}` }, action));
}
