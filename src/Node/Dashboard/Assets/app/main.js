// The dashboard's frame: navigation, routes, and what shows when the node is out of reach.
import { h, mount } from "../common/dom.js";
import { button, empty, heading, logo, notice } from "../common/parts.js";
import { get, session } from "./api.js";
import { clusterPage, nodeLink, unhealthy } from "./cluster-page.js";
import { live } from "./live.js";
import { runPage } from "./run-page.js";
import { runsPage } from "./runs-page.js";
import { tokenPage } from "./token-page.js";

/** @type {Live<Cluster>} */
let cluster = { refresh() {} };
let view = /** @type {() => Child} */ (() => null);
let [visit, visits, wasLocked] = [new AbortController(), 0, false];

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
  [visit, wasLocked] = [new AbortController(), session.isLocked];
  const page = { signal: visit.signal, render };
  if (wasLocked) cluster = { refresh() {} };
  else cluster = Object.assign(live(page, () => get("cluster")), { value: cluster.value, error: cluster.error });
  view = wasLocked ? tokenPage(page) : route(page);
  visits++;
  render();
  scrollTo(0, 0);

  // Without this a keyboard or screen reader would stay on a link that has gone.
  if (wasLocked || visits > 1) /** @type {HTMLElement | null} */ (document.querySelector(wasLocked ? "input" : "h1"))?.focus();
}

/** @param {PageContext} page */
function route(page) {
  const path = location.hash.replace(/^#\/?/, "");
  if (path === "") return runsPage(page);
  if (path === "cluster") return clusterPage(cluster);
  const id = /^runs\/(\w+)$/.exec(path)?.[1];
  return id ? runPage(page, id) : () => [heading("No such page", null), empty(h("a", { href: "#/" }, "See the runs"))];
}

function bar() {
  const [onCluster, down] = [location.hash === "#/cluster", unhealthy(cluster.value).length];
  const signOut = () => {
    session.keep(null);
    render();
  };
  return h("header", { class: "bar" }, h("div", {},
    h("span", { class: "brand" }, logo(), h("span", { class: "extra" }, "DistributedSampler")),
    !wasLocked && h("nav", {},
      h("a", { href: "#/", "aria-current": !onCluster && "page" }, "Runs"),
      h("a", { href: "#/cluster", "aria-current": onCluster && "page" }, "Cluster", down > 0 && h("span", { class: "badge bad" }, `${down} down`))),
    session.token !== null && button("Sign out", signOut, { class: "subtle" })));
}

/** Other nodes are other origins, which the API refuses, so the page can only link to them. */
function connection() {
  if (cluster.error?.status !== 0) return null;
  const others = cluster.value?.members.filter(member => member.address !== cluster.value?.self && member.status === "up" && member.url) ?? [];
  return h("div", { id: "connection" }, notice("bad", "This node does not answer.", "The page shows what it last saw, and reconnects by itself.",
    others.length > 0 && [" Or open it on another node: ", others.slice(0, 3).map(member => [nodeLink(member), " "])]));
}
