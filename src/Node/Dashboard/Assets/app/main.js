// The app's frame: navigation, and what shows when the node is out of reach.
import { forgetPlaces } from "../charts/explorable.js";
import { h, mount } from "../common/dom.js";
import { badge, button, empty, heading, logo, notice } from "../common/parts.js";
import { forgetFiles } from "../rank/kept-files.js";
import { currentPath } from "./address.js";
import { get, session } from "./api.js";
import { nodeLink, unhealthy } from "./cluster-page.js";
import { live } from "./live.js";
import { ROUTES } from "./routes.js";
import { tokenPage } from "./token-page.js";

/** Each with its label, and the shorter one for a phone. */
const SECTIONS = [
  ["rank", "Rank a file", "Rank"],
  ["polls", "Run a poll", "Poll"],
  ["feeds", "Follow a feed", "Feed"],
  ["runs", "Runs", "Runs"],
  ["cluster", "Cluster", "Cluster"],
];

/** @type {Live<Cluster>} */
let cluster = { refresh() {} };
/** @type {View} */
let view = () => null;
let visit = new AbortController();
let visits = 0;
let wasLocked = false;

const draw = mount(() => [bar(), h("main", { id: `visit-${visits}` }, connection(), view())]);

addEventListener("hashchange", open);
addEventListener("resize", render);
open();

function render() {
  if (session.isLocked !== wasLocked) return open();
  draw();
  document.title = `${document.querySelector("h1")?.textContent} · DistributedSampler`;
}

function open() {
  visit.abort();
  forgetPlaces();
  visit = new AbortController();
  wasLocked = session.isLocked;
  const known = { value: cluster.value, error: cluster.error };
  const frame = { signal: visit.signal, render };
  cluster = wasLocked ? { refresh() {} } : Object.assign(live(frame, () => get("cluster")), known);

  const page = { ...frame, cluster };
  view = wasLocked ? tokenPage(page) : route(page);
  visits++;
  render();
  scrollTo(0, 0);

  // Without this a keyboard or screen reader would stay on a link that has gone.
  if (wasLocked || visits > 1) document.querySelector(wasLocked ? "input" : "h1")?.focus();
}

/** @param {AppContext} page @returns {View} */
function route(page) {
  for (const [pattern, openPage] of ROUTES) {
    const match = pattern.exec(currentPath());
    if (match) return openPage(page, ...match.slice(1));
  }
  return () => [heading("No such page", null), empty(h("a", { href: "#/" }, "Go to the start"))];
}

function bar() {
  const home = h("a", { class: "brand", href: "#/", "aria-label": "DistributedSampler" },
    logo(), h("span", { class: "roomy" }, "DistributedSampler"));
  const signOut = () => {
    session.keep(null);
    forgetFiles();
    render();
  };
  return h("header", { class: "bar" }, h("div", {},
    home,
    !wasLocked && h("nav", {}, SECTIONS.map(sectionLink)),
    session.token !== null && button("Sign out", signOut, { class: "subtle" })));
}

/** @param {string[]} section */
function sectionLink([path, label, shortLabel]) {
  const isCurrent = currentPath().split("/")[0] === path;
  const down = path === "cluster" ? unhealthy(cluster.value).length : 0;
  return h("a", { href: `#/${path}`, "aria-current": isCurrent && "page" },
    innerWidth > 640 ? label : shortLabel,
    down > 0 && badge("bad", `${down} down`));
}

/** Other nodes are other origins, which the API refuses, so the page can only link to them. */
function connection() {
  if (cluster.error?.status !== 0) return null;
  const { members = [], self } = cluster.value ?? {};
  const others = members.filter(member => member.address !== self && member.status === "up" && member.url);
  const links = others.slice(0, 3).map(member => [nodeLink(member), " "]);
  return h("div", { id: "connection" },
    notice("bad", "This node does not answer.", "The page shows what it last saw, and reconnects by itself.",
      links.length > 0 && [" Or open it on another node: ", links]));
}
