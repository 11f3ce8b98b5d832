// The segment tree of a scene. algorithms/slabs.hpp gives its shape: nodes are numbered as in a
// heap, and leaf i is the slab between the events i and i + 1.

/** @import { Episode } from "./memory.js" */
/** @import { Scene } from "./scene.js" */
/** @import { Point } from "./shapes.js" */
/** @typedef {{tree: number, low: number, high: number, blue: number, piece: number}} RankInterval */

export class Tree {
  /** @param {Scene} scene */
  constructor(scene) {
    const { episode } = scene;
    this.scene = scene;
    this.events = episode.cells("events").map((cell) => scene.point(cell));
    this.leaves = 2 ** Math.ceil(Math.log2(Math.max(this.events.length, 1)));
    this.redCount = episode.finished.cells("red left ends").length;
    /** A tree of one colour only checks that colour for crossings. */
    this.isCheck = episode.has("events") && episode.finished.cells("blue left ends").length === 0;
    const { trace } = episode.memory;
    this.isAlive = episode.arrays("events").some((array) => trace.isAlive(array, episode.tick));
    this.exists = episode.has("spans") && (this.isAlive || !this.isCheck);
  }

  /**
   * The events between which a node's slab lies.
   * @param {number} node
   */
  slab(node) {
    const width = this.leaves / 2 ** Math.floor(Math.log2(node));
    const left = node * width - this.leaves;
    return { left, right: left + width };
  }

  /**
   * A point's place in the sweep.
   * @param {Point} point
   */
  sweep({ x, y }) {
    return x + this.scene.shear * y;
  }

  /**
   * The nodes whose slabs hold a point, from the leaf up.
   * @param {Point} point
   */
  nodesOver(point) {
    const leaf = this.events.findLastIndex(
      (event) => event && this.sweep(event) <= this.sweep(point),
    );
    const nodes = [];
    for (let node = this.leaves + leaf; leaf >= 0 && node >= 1; node >>= 1) nodes.push(node);
    return nodes;
  }

  /** @param {number} curve */
  nameOf(curve) {
    const [red, blue] = this.isCheck ? "ss" : this.scene.isVoronoi ? "es" : "rb";
    return curve < this.redCount ? `${red}${curve}` : `${blue}${curve - this.redCount}`;
  }

  /**
   * @param {number} node
   * @returns {{covers: number[], ends: number[]}}
   */
  lists(node) {
    const { episode } = this.scene;
    const { left, right } = this.slab(node);
    const inside = (/** @type {number} */ event) => left < event && event < right;
    return {
      covers: [...episode.known("red covers"), ...episode.known("blue covers")]
        .filter((cover) => cover.node === node)
        .map((cover) => cover.curve),
      ends: episode
        .cells("spans")
        .flatMap((span, curve) => (inside(span?.left) || inside(span?.right) ? [curve] : [])),
    };
  }

  /** The nodes that will have a cover-list, those with the most to show first. */
  notableNodes() {
    const { finished } = this.scene.episode;
    /** @type {Map<number, number>} */
    const weights = new Map();
    /** @type {(node: number, weight: number) => void} */
    const add = (node, weight) => void weights.set(node, (weights.get(node) ?? 0) + weight);
    for (const { node } of finished.known("blue covers")) add(node, 1);
    for (const { node } of finished.known("red covers")) add(node, 1);
    for (const { tree, low, high } of finished.known("rank intervals"))
      add(tree, 100 * (high - low + 2));
    return [...weights].sort((a, b) => b[1] - a[1]).map(([node]) => node);
  }
}

/**
 * A node's rank intervals, in the order along their reference curves once that is known.
 * @param {Episode} episode
 * @param {number} node
 * @returns {(RankInterval & {reference?: number})[]}
 */
export function rankIntervals(episode, node) {
  const intervals = episode.cells("rank intervals");
  const references = episode.cells("references", 0);
  const nodes = episode.cells("node of interval", 0);
  const placed = episode.known("placed intervals").map((cell) => cell.interval);
  // In the middle of a sort the array may hold an interval twice, and another not at all.
  const order = new Set(placed).size === intervals.length ? placed : [...intervals.keys()];
  return order
    .filter((i) => intervals[i]?.tree === node)
    .map((i) => ({ ...intervals[i], reference: references[nodes[i]]?.key }));
}
