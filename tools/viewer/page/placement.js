// Where the nodes of a picture stand. Each layout gives places from 0 to 1 in both directions.

/** @typedef {{x: number, y: number}} Place */

const mostInOneRow = 20;

/**
 * In one row, or in several that wind to and fro, so that neighbours stay next to each other.
 * @param {number} count
 * @returns {Place[]}
 */
export function inRows(count) {
  const across = count <= mostInOneRow ? count : Math.ceil(Math.sqrt(1.5 * count));
  const rows = Math.ceil(count / across);
  return Array.from({ length: count }, (_, i) => {
    const [row, x] = [Math.floor(i / across), ((i % across) + 0.5) / across];
    return { x: row % 2 === 0 ? x : 1 - x, y: rows === 1 ? 0.7 : row / (rows - 1) };
  });
}

/**
 * In rows, with the nodes of each list in its order. Whatever else the links form comes last.
 * @param {(number | undefined)[]} next
 */
export function alongLists(next) {
  const followers = new Set(next);
  const heads = [...next.keys()].filter((node) => !followers.has(node));
  const row = inRows(next.length);
  /** @type {Place[]} */
  const places = [];
  let placed = 0;
  for (const head of [...heads, ...next.keys()]) {
    /** @type {number | undefined} */
    let node = head;
    for (; node !== undefined && node < next.length && !places[node]; node = next[node]) {
      places[node] = row[placed++];
    }
  }
  return places;
}

/**
 * Roots at the top, and each parent over the middle of its leaves. A cycle is cut where it is met.
 * @param {(number | undefined)[]} parents
 */
export function asForest(parents) {
  /** @type {number[][]} */
  const children = parents.map(() => []);
  const isRoot = (/** @type {number} */ node) =>
    !children[parents[node] ?? -1] || parents[node] === node;
  parents.forEach((parent = -1, node) => isRoot(node) || children[parent].push(node));
  /** @type {Place[]} */
  const places = [];
  let leaves = 0;
  /** @type {(node: number, depth: number) => void} */
  const visit = (node, depth) => {
    if (places[node]) return;
    const first = leaves;
    const place = (places[node] = { x: 0, y: depth });
    for (const child of children[node]) visit(child, depth + 1);
    leaves = Math.max(leaves, first + 1);
    place.x = (first + leaves) / 2;
  };
  for (const node of [...[...parents.keys()].filter(isRoot), ...parents.keys()]) visit(node, 0);
  const height = Math.max(...places.map(({ y }) => y));
  return places.map(({ x, y }) => ({ x: x / leaves, y: height === 0 ? 0.5 : y / height }));
}

/**
 * Each pair of vertices is drawn about as far apart as its path is long: stress majorisation, from
 * places on a spiral. It depends on the graph alone.
 * @param {number} count
 * @param {{from: number, to: number}[]} edges
 */
export function asGraph(count, edges) {
  const distances = pathLengths(count, edges);
  const places = Array.from({ length: count }, (_, i) => ({
    x: Math.sqrt(i + 0.5) * Math.cos(2.4 * i),
    y: Math.sqrt(i + 0.5) * Math.sin(2.4 * i),
  }));
  const rounds = 200;
  for (let round = 0; round < rounds && count > 1; round++) {
    // Far pairs count fully at first, which untangles the whole before its parts are settled.
    const power = round < rounds / 3 ? 0 : 2;
    for (const [i, place] of places.entries()) {
      let [x, y, total] = [0, 0, 0];
      for (const [j, other] of places.entries()) {
        if (i === j) continue;
        const wanted = distances[i][j];
        const weight = power === 0 ? 1 : 1 / (wanted * wanted);
        const [dx, dy] = [place.x - other.x, place.y - other.y];
        const stretch = wanted / (Math.sqrt(dx * dx + dy * dy) || 1);
        x += weight * (other.x + stretch * dx);
        y += weight * (other.y + stretch * dy);
        total += weight;
      }
      [place.x, place.y] = [x / total, y / total];
    }
  }
  return filling(places);
}

/**
 * Vertices without a path between them get a little more than the longest.
 * @param {number} count
 * @param {{from: number, to: number}[]} edges
 */
function pathLengths(count, edges) {
  /** @type {number[][]} */
  const neighbours = Array.from({ length: count }, () => []);
  for (const { from, to } of edges) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  let longest = 1;
  const lengths = neighbours.map((_, start) => {
    const reached = new Map([[start, 0]]);
    for (const [node, length] of reached) {
      longest = Math.max(longest, length);
      for (const next of neighbours[node]) if (!reached.has(next)) reached.set(next, length + 1);
    }
    return reached;
  });
  return lengths.map((reached) =>
    neighbours.map((_, node) => reached.get(node) ?? longest * 0.7 + 1),
  );
}

/**
 * Turns the places so that their longest extent is level, and stretches them to the whole square.
 * @param {Place[]} places
 */
function filling(places) {
  const mean = (/** @type {(place: Place) => number} */ of) =>
    places.reduce((sum, place) => sum + of(place), 0) / places.length;
  const [cx, cy] = [mean(({ x }) => x), mean(({ y }) => y)];
  const angle =
    Math.atan2(
      2 * mean(({ x, y }) => (x - cx) * (y - cy)),
      mean(({ x, y }) => (x - cx) ** 2 - (y - cy) ** 2),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const scaled = (/** @type {number[]} */ values) => {
    const [least, most] = [Math.min(...values), Math.max(...values)];
    return values.map((value) => 0.5 + (value - (least + most) / 2) / Math.max(most - least, 1));
  };
  const xs = scaled(places.map(({ x, y }) => x * cos + y * sin));
  const ys = scaled(places.map(({ x, y }) => y * cos - x * sin));
  return xs.map((x, i) => ({ x, y: ys[i] }));
}
