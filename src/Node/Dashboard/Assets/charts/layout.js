// Places a graph's nodes in the unit square. The same graph always gets the same places.

const ROUNDS = 24;

/** @param {number} count @param {Edge[]} edges @returns {Point[]} */
export function layOut(count, edges) {
  // Where nearly all pairs meet there is no shape to find, and a ring keeps the lines apart.
  if (edges.length >= count && edges.length > 0.3 * count * (count - 1)) {
    const angles = Array.from({ length: count }, (_, index) => (2 * Math.PI * index) / count);
    const ys = spread(angles.map(angle => -Math.cos(angle)));
    return angles.map((angle, index) => [0.5 + 0.42 * Math.sin(angle), ys[index]]);
  }
  return fitted(relaxed(distances(count, edges)));
}

/** Steps between each two nodes. Separate groups are put a little further apart than anything else. @param {number} count @param {Edge[]} edges */
function distances(count, edges) {
  const neighbours = Array.from({ length: count }, () => /** @type {number[]} */ ([]));
  for (const { from: a, to: b } of edges) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  let longest = 1;
  const steps = neighbours.map((_, start) => {
    const found = new Map([[start, 0]]);
    for (const [node, step] of found) {
      longest = Math.max(longest, step);
      for (const next of neighbours[node]) if (!found.has(next)) found.set(next, step + 1);
    }
    return found;
  });
  // A power below 1 bends a long path into an arc, which uses the card's height.
  return steps.map(found => neighbours.map((_, node) => (found.get(node) ?? 0.7 * longest + 1) ** 0.8));
}

/** Lowers the stress by stochastic gradient descent: each step moves one pair toward its distance. @param {number[][]} wanted */
function relaxed(wanted) {
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const points = wanted.map(() => /** @type {Point} */ ([random(), random()]));
  const firstRate = Math.max(...wanted.map(row => Math.max(...row))) ** 2;
  for (let round = 0; round < ROUNDS; round++) {
    const rate = firstRate * (0.02 / firstRate) ** (round / (ROUNDS - 1));
    for (let step = 0; step < Math.max(2000, points.length ** 2 / 2); step++) {
      const [i, j] = [Math.floor(random() * points.length), Math.floor(random() * points.length)];
      const [a, b] = [points[i], points[j]];
      const dx = a[0] - b[0], dy = a[1] - b[1], length = Math.sqrt(dx * dx + dy * dy);
      if (length === 0) continue;
      const pull = (Math.min(1, rate / wanted[i][j] ** 2) * (length - wanted[i][j])) / (2 * length);
      a[0] -= pull * dx;
      a[1] -= pull * dy;
      b[0] += pull * dx;
      b[1] += pull * dy;
    }
  }
  return points;
}

/** Turns the longest direction to the horizontal, and fills the square. @param {Point[]} points @returns {Point[]} */
function fitted(points) {
  const mean = (/** @type {(point: Point) => number} */ of) => points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const [cx, cy] = [mean(([x]) => x), mean(([, y]) => y)];
  const angle = Math.atan2(2 * mean(([x, y]) => (x - cx) * (y - cy)), mean(([x, y]) => (x - cx) ** 2 - (y - cy) ** 2)) / 2;
  const xs = spread(points.map(([x, y]) => x * Math.cos(angle) + y * Math.sin(angle)));
  const ys = spread(points.map(([x, y]) => y * Math.cos(angle) - x * Math.sin(angle)));
  return xs.map((x, index) => [x, ys[index]]);
}

/** @param {number[]} values */
function spread(values) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return values.map(value => (high - low < 0.1 ? 0.5 : (value - low) / (high - low)));
}
