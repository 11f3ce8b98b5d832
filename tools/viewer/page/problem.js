// What holds for the whole of a geometric run: its input, its parts and its answer.
import { Episode } from "./memory.js";
import { Scale, boxAround, curveOf, present } from "./shapes.js";
import { includesProcessor } from "./trace.js";

/** @import { Memory } from "./memory.js" */
/** @import { Curve, Point } from "./shapes.js" */
/**
 * @typedef {{name: string, curves: Curve[]}} InputSet
 * @typedef {{from: Point, to: Point, distance: number, tick: number}} FarthestPair Known from `tick`.
 */

/** Each of these arrays opens a part of the run with curves and a segment tree of its own. */
const episodeOpeners = ["segments", "parabola arcs", "sites"];

export class Problem {
  /** @param {Memory} memory */
  constructor(memory) {
    this.memory = memory;
    const { arrays } = memory.trace.run;
    this.sets = this.#inputSets();
    this.box = boxAround(this.sets.flatMap((set) => set.curves));
    this.openers = episodeOpeners
      .flatMap((name) => memory.layer(name))
      .filter((array) => !arrays[array].loaded)
      .sort((a, b) => a - b);
    /** From A to B, and then from B to A. */
    this.answers = this.sets.length === 2 ? this.#findAnswers() : [];
  }

  /**
   * Where the two directions run as groups, that of the processor.
   * @param {number} tick
   * @param {number} processor
   */
  episodeAt(tick, processor) {
    const { memory, openers } = this;
    const { arrays } = memory.trace.run;
    const i = openers.findLastIndex(
      (array) => arrays[array].created <= tick && includesProcessor(arrays[array], processor),
    );
    return new Episode(memory, openers[i] ?? 0, openers[i + 1] ?? arrays.length, tick);
  }

  /**
   * The scale of an array's coordinates. The Voronoi engine reduces its input to a box, and then
   * snaps it to that box's grid.
   * @param {number} array
   */
  scaleOf(array) {
    const { memory } = this;
    const snapped = memory.layer("snapped").filter((earlier) => earlier < array);
    if (snapped.length === 0) return new Scale();
    const boxes = snapped.map((next) => {
      const totals = memory.layer("block totals").findLast((earlier) => earlier < next);
      return curveOf(memory.cells(totals ?? -1)[0]);
    });
    const box = memory.trace.run.filtered ? undefined : present(boxes).at(-1);
    return Scale.ofGrid(box ? boxAround([box]) : this.box);
  }

  /**
   * The position in `sets` of the set from which some points come.
   * @param {Point[]} points
   */
  setWith(points) {
    const misfits = this.sets.map(({ curves }) => {
      const ends = curves.flatMap(({ from, to }) => [from, to]);
      const gap = (/** @type {Point} */ { x, y }) =>
        ends.reduce((least, end) => Math.min(least, Math.hypot(end.x - x, end.y - y)), Infinity);
      const stride = Math.ceil(points.length / 16);
      return points.reduce((sum, point, i) => sum + (i % stride === 0 ? gap(point) : 0), 0);
    });
    return misfits[1] < misfits[0] ? 1 : 0;
  }

  /**
   * The first two arrays of curves that were loaded.
   * @returns {InputSet[]}
   */
  #inputSets() {
    const { memory } = this;
    return memory
      .declared("curves")
      .filter((array) => memory.trace.run.arrays[array].loaded)
      .slice(0, 2)
      .map((array) => ({
        name: memory.nameOf(array),
        curves: present(memory.cells(array, 0).map(curveOf)),
      }))
      .filter(({ curves }) => curves.length > 0);
  }

  /** @returns {FarthestPair[]} */
  #findAnswers() {
    const { memory } = this;
    const [array = -1] = memory.layer("answer");
    return present(
      memory.cells(array).map((cell) => {
        const pair = curveOf(cell);
        return (
          pair && { ...pair, distance: Number(cell.distance), tick: memory.trace.settledAt(array) }
        );
      }),
    );
  }
}
