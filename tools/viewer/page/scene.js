// What a geometric program knows at a tick, read from its arrays by name and in the coordinates of
// its input. Any array may be absent or partly unknown, and what depends on it is then left out.
import { bisectorBetween, curveOf, pointOf, present } from "./shapes.js";

/** @import { Cursor } from "./cursor.js" */
/** @import { Problem } from "./problem.js" */
/** @import { Point } from "./shapes.js" */
/** @typedef {{at: Point, distance: number}} Measured */

/** The Voronoi engine sweeps by x + shear · y: see geometry/curves/sweep_order.hpp. */
const voronoiShear = 0.3819660112501051;

/** The sites beyond this are the frame, which bounds every other cell. */
const gridLimit = 2 ** 50;

/** What steps 2 and 3.5 find, in the order in which step 4 joins it. */
const candidateLists = [
  "candidates from blue covers",
  "candidates at events",
  "candidates from rank intervals",
];

export class Scene {
  /**
   * @param {Problem} problem
   * @param {Cursor} cursor
   */
  constructor(problem, { tick, viewpoint }) {
    const episode = problem.episodeAt(tick, viewpoint);
    this.problem = problem;
    this.episode = episode;
    this.scale = problem.scaleOf(episode.first);
    this.isVoronoi = episode.has("sites");
    this.shear = this.isVoronoi ? voronoiShear : 0;
    this.parabolas = episode.cells("parabola arcs");
    this.sites = episode.cells("sites").map((cell) => this.scale.curve(curveOf(cell)));
    /** The curves of the segment tree by number, reds first. */
    this.curves = this.#treeCurves();
    const sites = present(
      episode.finished
        .cells("sites")
        .filter((cell) => Math.max(Math.abs(cell?.from?.x), Math.abs(cell?.from?.y)) <= gridLimit)
        .map((cell) => this.point(cell?.from)),
    );
    /** The set whose Voronoi diagram this is, and the one that is measured against it. */
    this.target = problem.setWith(sites);
    this.source = 1 - this.target;
    this.answers = problem.answers.filter((answer) => answer.tick <= tick);
  }

  /** @param {any} value */
  point(value) {
    return this.scale.point(pointOf(value, this.parabolas));
  }

  #treeCurves() {
    const { episode } = this;
    if (!this.isVoronoi) {
      return [...episode.cells("segments"), ...this.parabolas].map((cell) =>
        this.scale.curve(curveOf(cell)),
      );
    }
    const points = episode.cells("points");
    const arcs = episode.cells("voronoi arcs");
    return episode
      .cells("curve ends")
      .map((ends, curve) =>
        bisectorBetween(this.point(points[ends?.from]), this.point(points[ends?.to]), [
          this.sites[arcs[curve]?.upper],
          this.sites[arcs[curve]?.lower],
        ]),
      );
  }

  /**
   * A candidate only names its curves until step 4 computes its point. It is drawn at that point
   * from the tick at which it is found.
   */
  candidates() {
    const { memory, first, tick, finished } = this.episode;
    const [array] = finished.arrays("candidate points");
    if (array === undefined || memory.trace.run.filtered)
      return present(this.episode.known("candidate points").map((cell) => this.point(cell.point)));
    const found = candidateLists
      .flatMap((name) => memory.all(name).filter((list) => first <= list && list < array))
      .flatMap((list) => memory.cells(list, tick));
    return present(
      found.map((cell, index) => cell && this.point(memory.firstValue({ array, index })?.point)),
    );
  }

  /** @param {"first" | "last"} which */
  outermost(which) {
    return present(this.episode.known("first and last").map((cell) => this.point(cell[which])));
  }

  /**
   * @param {"critical distances" | "end distances"} name
   * @returns {Measured[]}
   */
  measured(name) {
    return present(
      this.episode.known(name).map(({ point, distance }) => {
        const at = this.point(point);
        return at && { at, distance: distance * this.scale.unit };
      }),
    );
  }

  /** The curves whose coordinates some processor reads in this tick. */
  curvesInUse() {
    const { trace } = this.episode.memory;
    const holders = ["segments", "parabola arcs", "chords"].flatMap((name) =>
      this.episode.arrays(name),
    );
    const [first, end] = trace.accessRange(this.episode.tick);
    const used = new Set();
    for (let access = first; access < end; access++) {
      if (holders.includes(trace.accesses.array[access])) used.add(trace.accesses.index[access]);
    }
    return present([...used].map((curve) => this.curves[curve]));
  }
}
