import { svg } from "../common/dom.js";
import { along, counted, percent, whole } from "../common/format.js";
import { shortenedApart } from "../common/names.js";
import { card, footnote, legend, names } from "../common/parts.js";
import { worstBottlenecks } from "../common/shortfall.js";
import { explorable } from "./explorable.js";
import { layOut } from "./layout.js";

const MOST_LABELS = 24;
const LETTER_WIDTH = 6.4;
const LINE_HEIGHT = 14;

/** Labels may reach this far into the drawing's padding. */
const MARGIN = 28;

/** The last layout. It is kept while the items stay and the links hardly change, so that a live graph holds still. */
let placed = { links: 0, points: /** @type {Map<string, Point>} */ (new Map()) };

/** @param {Insight} insight */
export function graphCard(insight) {
  const [{ graph, item_count }, bottlenecks] = [insight, worstBottlenecks(insight)];
  /** @type {[string, string][]} */
  const bottleneckKey = bottlenecks.length > 0 ? [["node bottleneck", "Bottleneck"]] : [];
  const lead = graph.nodes.length < item_count
    ? `${whole(graph.nodes.length)} of the ${whole(item_count)} items: the bottlenecks and those nearest to them.`
    : graph.edges.length < graph.links
      ? `Each item's most compared opponents: ${whole(graph.edges.length)} of ${counted(graph.links, "link")}.`
      : "A line joins two items that have been compared.";
  return card("graph", "Comparison graph", lead,
    explorable("links", "The comparison graph", drawing(graph, bottlenecks)),
    legend([["node", "Item, larger if stronger"], ...bottleneckKey, ["edge", "Thicker if compared more"]]),
    bottlenecks.length > 0 && footnote("More comparisons of ", names(bottlenecks), " would lower the floor, which is set by the items that seldom lose."));
}

/** @param {Graph} graph @param {string[]} bottlenecks */
function drawing(graph, bottlenecks) {
  const { nodes, edges } = graph;
  const [points, heaviest, strongest] = [pointsOf(graph), Math.max(...edges.map(edge => edge.comparisons)), Math.max(...nodes.map(node => node.probability))];
  const size = Math.max(4.5, Math.min(11, 50 / Math.sqrt(nodes.length)));
  const dots = nodes.map((node, index) => {
    const isBottleneck = bottlenecks.includes(node.item);
    const radius = size * Math.max(isBottleneck ? 0.8 : 0, 0.4 + 0.6 * Math.sqrt(node.probability / strongest));
    const links = edges.filter(edge => edge.from === index || edge.to === index).length;
    const says = `${node.item}: chance ${percent(node.probability)}, ${counted(links, "link")} shown${isBottleneck ? ", a bottleneck" : ""}.`;
    return { ...node, says, isBottleneck, radius, x: points[index][0], y: points[index][1] };
  });
  const byImportance = dots.toSorted((a, b) => Number(b.isBottleneck) - Number(a.isBottleneck) || b.probability - a.probability);
  const [aspect, description] = [nodes.length <= 5 ? 3 : nodes.length <= 9 ? 2 : 4 / 3, `A graph of ${counted(nodes.length, "item")} and ${counted(edges.length, "link")}`];
  return svg("svg", { class: "graph", role: "img", "aria-label": description, "--aspect": aspect, "--ink": edges.length > 100 ? 0.3 : 0.55 },
    svg("g", {}, edges.map(({ from: a, to: b, comparisons: count }) => svg("line", {
      x1: along(dots[a].x), y1: along(dots[a].y), x2: along(dots[b].x), y2: along(dots[b].y), "stroke-width": (0.5 + (size / 7) * Math.sqrt(count / heaviest)).toFixed(1),
    }))),
    svg("g", {}, byImportance.map(dot =>
      svg("circle", { class: dot.isBottleneck && "bottleneck", cx: along(dot.x), cy: along(dot.y), r: dot.radius.toFixed(1), "data-says": dot.says }))),
    svg("g", {}, labels(byImportance, aspect)));
}

/** @param {Graph} graph */
function pointsOf({ nodes, edges }) {
  if (nodes.length !== placed.points.size || nodes.some(node => !placed.points.has(node.item)) || Math.abs(edges.length - placed.links) > 0.2 * edges.length) {
    placed = { links: edges.length, points: new Map(layOut(nodes.length, edges).map((point, index) => [nodes[index].item, point])) };
  }
  return nodes.map(node => placed.points.get(node.item) ?? [0, 0]);
}

/** Labels the first dots that have room for it, above or below. @param {{ item: string, isBottleneck: boolean, radius: number, x: number, y: number }[]} dots @param {number} aspect */
function labels(dots, aspect) {
  const width = Math.min(460, innerWidth - 112);
  // In a crowd, labels keep further apart so that it stays clear which dot each one names.
  const [most, gap] = dots.length > 60 ? [MOST_LABELS / 2, 2 * LINE_HEIGHT] : [MOST_LABELS, LINE_HEIGHT];
  const [height, taken, texts] = [width / aspect, /** @type {number[][]} */ ([]), /** @type {Element[]} */ ([])];
  const names = shortenedApart(dots.map(dot => dot.item), 20);
  for (const [index, dot] of dots.slice(0, 4 * most).entries()) {
    const text = names[index];
    const half = (LETTER_WIDTH * text.length) / 2 + 2;
    const x = Math.max(half - MARGIN, Math.min(width + MARGIN - half, dot.x * width));
    const offsets = (dot.y < 0.5 ? [-1, 1] : [1, -1]).map(side => side * (dot.radius + 8));
    const dy = offsets.find(offset => taken.every(other => Math.abs(other[0] - x) > half + other[2] || Math.abs(other[1] - dot.y * height - offset) > (dot.isBottleneck ? LINE_HEIGHT : gap)));
    if (dy === undefined || texts.length === most) continue;
    taken.push([x, dot.y * height + dy, half]);
    texts.push(svg("text", { class: dot.isBottleneck && "bottleneck", x: along(dot.x), dx: (x - dot.x * width).toFixed(0), y: along(dot.y), dy: dy.toFixed(0) }, text));
  }
  return texts;
}
