import { bars } from "../charts/bars.js";
import { h } from "../common/dom.js";
import { NONE, percent, time, whole } from "../common/format.js";
import { badge, card, empty, heading, notice, pair, table, tiles } from "../common/parts.js";
import { failure } from "./live.js";

/** A node that died stays in view until it is back, or for this long. */
const MOURNING_MS = 3_600_000;

/** @type {Record<string, [Tone, string]>} */
const HEALTH = { up: ["good", "Healthy"], unreachable: ["bad", "Unreachable"], down: ["bad", "Down"], left: ["plain", "Left"], unknown: ["plain", "Unknown"] };

/** @param {Cluster | undefined} cluster */
export const unhealthy = cluster => (cluster ? nodesOf(cluster).filter(node => HEALTH[node.status]?.[0] === "bad") : []);

/** The page that is open, on another node. @param {Member} member */
export const nodeLink = ({ url }) => (url && /^https?:\/\//.test(url) ? h("a", { href: `${url.replace(/\/$/, "")}/${location.hash}` }, url) : NONE);

/** @param {AppContext} page */
export const clusterPage = ({ cluster: source }) => () => {
  const cluster = source.value;
  if (!cluster) return [heading("Cluster", null), failure(source, "The cluster") || empty("Loading…")];

  // What a silent node last said of anyone's health no longer holds.
  const isSilent = source.error?.status === 0;
  const nodes = nodesOf(cluster).map(node => (isSilent && !node.at ? { ...node, status: node.address === cluster.self ? "unreachable" : "unknown" } : node));
  const healthy = nodes.filter(node => node.status === "up");
  const isWell = !source.error && !cluster.problem && healthy.length > 0 && nodes.every(node => ["up", "left"].includes(node.status));
  const blocks = cluster.members.reduce((sum, member) => sum + member.blocks_done, 0);
  return [
    heading("Cluster", cluster.self && `As ${cluster.self} sees it.`),
    failure(source, "The cluster"),
    isWell && notice("good", "All is well.", healthy.length === 1 ? "This is the only node, and it is healthy." : `All ${whole(healthy.length)} nodes are healthy.`),
    cluster.problem && notice("warn", "This node is not ready.", cluster.problem),
    tiles(
      ["Healthy nodes", isSilent ? NONE : whole(healthy.length), `of ${whole(nodes.filter(node => node.status !== "left").length)}`],
      ["Workers", isSilent ? NONE : whole(healthy.reduce((sum, node) => sum + node.workers, 0)), "on healthy nodes"],
      ["Blocks done", whole(blocks), "since each node started"],
      ["Recent failovers", whole(cluster.failovers.length), cluster.failovers.length > 0 ? `last at ${time(cluster.failovers[0].at)}` : "no run has moved"]),
    nodesCard(nodes, cluster.self),
    pair(workCard(cluster.members, blocks), failoversCard(cluster.failovers)),
  ];
};

/** Members, and then the nodes that have gone. @param {Cluster} cluster @returns {Member[]} */
const nodesOf = cluster => [
  ...cluster.members,
  ...cluster.departed.filter(gone => Date.now() - Date.parse(gone.at) < MOURNING_MS)
    .map(gone => ({ address: gone.address, status: gone.graceful ? "left" : "down", at: gone.at, blocks_done: 0, workers: 0, url: null })),
];

/** @param {Member[]} nodes @param {string} self */
const nodesCard = (nodes, self) =>
  card("nodes", "Nodes", null, nodes.length === 0 ? empty("This node has not joined a cluster.") : table(nodes, [
    ["Address", node => [node.address, node.address === self && h("small", { class: "below" }, "serves this page")], "item"],
    ["Health", node => [badge(...(HEALTH[node.status] ?? ["warn", node.status])), node.at && h("small", { class: "below" }, `since ${time(node.at)}`)]],
    ["Dashboard", nodeLink, "extra"],
    ["Workers", node => node.workers || NONE, "number"],
  ]));

/** @param {Member[]} members @param {number} blocks */
const workCard = (members, blocks) =>
  card("work", "Work done", "Blocks of votes that each node has worked through.", blocks === 0 ? empty("No node has had work yet.") : bars(["Node", "Blocks", "Share"],
    members.map(member => ({ label: member.address, value: member.blocks_done, figures: [whole(member.blocks_done), percent(member.blocks_done / blocks)] }))));

/** @param {Failover[]} failovers */
const failoversCard = failovers =>
  card("failovers", "Recent failovers", "When a node goes, its runs move to another and go on from their last stored draw.", failovers.length === 0 ? empty("No run has had to move.") : table(failovers, [
    ["Run", moved => [h("a", { href: `#/runs/${moved.run}` }, moved.run), h("small", {}, time(moved.at))], "title"],
    ["Moved", moved => [`to ${moved.to}`, h("small", { class: "below" }, `from ${moved.from}`)], "item"],
  ]));
