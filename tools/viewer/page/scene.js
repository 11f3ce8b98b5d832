// What the geometric programs know at a tick, read from their arrays by name. Any array may be
// absent or partly unknown, and what depends on it is then left out.
import { Episode } from "./memory.js";
import { Scale, bisectorBetween, boxAround, curveOf, pointOf } from "./shapes.js";

/** @import { Memory } from "./memory.js" */
/** @import { Curve, Point } from "./shapes.js" */
/**
 * @typedef {{name: string, curves: Curve[]}} InputSet
 * @typedef {{at: Point, distance: number}} Measured
 * @typedef {{from: Point, to: Point, distance: number}} FarthestPair
 */

/** The Voronoi engine sweeps by x + shear · y: see geometry/voronoi_engine/bisectors.hpp. */
const voronoiShear = 0.3819660112501051;

/** Each of these arrays opens a part of the run with curves and a segment tree of its own. */
const episodeOpeners = ["segments", "parabola arcs", "sites"];

/**
 * @template T
 * @param {(T | undefined)[]} items
 */
export function present(items) {
  return items.filter((item) => item !== undefined);
}

/** The input of a geometric run. */
export class Problem {
  /** @param {Memory} memory */
  constructor(memory) {
    this.memory = memory;
    const { arrays } = memory.trace.run;
    /** @type {(names: string[]) => InputSet[]} */
    const loaded = (names) =>
      names
        .map((name) => {
          const array = memory.all(name).find((a) => arrays[a].loaded) ?? -1;
          return { name, curves: present(memory.cells(array, 0).map(curveOf)) };
        })
        .filter(({ curves }) => curves.length > 0);
    this.sets = loaded(["a", "b"]);
    this.measuresDistance = this.sets.length === 2;
    if (!this.measuresDistance) this.sets = loaded(["red", "blue"]);
    this.box = boxAround(this.sets.flatMap((set) => set.curves));
    this.scale = memory.all("snapped").length > 0 ? Scale.ofGrid(this.box) : new Scale();
    this.openers = episodeOpeners.flatMap((name) => memory.all(name)).sort((a, b) => a - b);
    this.answers = this.measuresDistance ? this.#findAnswers() : [];
  }

  /**
   * The farthest pair of each direction, and the tick from which it is known.
   * @returns {(FarthestPair & {tick: number})[]}
   */
  #findAnswers() {
    const { memory, scale } = this;
    const { trace } = memory;
    const stated = memory.all("answer").flatMap((array) =>
      memory.cells(array).map((cell) => {
        const pair = curveOf(cell);
        return pair && { ...pair, distance: Number(cell.distance), tick: trace.settledAt(array) };
      }),
    );
    if (stated.length > 0 || trace.run.filtered) return present(stated);

    // The Voronoi engine ends each direction with two minima over the given segments: the first
    // finds the farthest point on the source, and the second its nearest point on the target.
    const minima = memory.all("block totals").flatMap((array) => {
      const cells = memory.cells(array).filter((cell) => cell?.nearest && "segment" in cell);
      const [least] = cells.map((cell) => cell.nearest).sort((p, q) => p.distance - q.distance);
      return least ? [{ ...least, tick: trace.settledAt(array) }] : [];
    });
    return present(
      minima.map(({ point, distance, tick }, i) => {
        const pair =
          i % 2 === 1 ? scale.curve(curveOf({ from: minima[i - 1].point, to: point })) : undefined;
        return pair && { ...pair, distance: distance * scale.unit, tick };
      }),
    );
  }
}

export class Scene {
  /**
   * @param {Problem} problem
   * @param {number} tick
   */
  constructor(problem, tick) {
    const { memory, openers, scale } = problem;
    const { arrays } = memory.trace.run;
    const i = openers.findLastIndex((array) => arrays[array].created <= tick);
    const episode = new Episode(memory, openers[i] ?? 0, openers[i + 1] ?? arrays.length, tick);
    this.problem = problem;
    this.episode = episode;
    this.isVoronoi = episode.has("sites");
    this.shear = this.isVoronoi ? voronoiShear : 0;
    this.parabolas = episode.cells("parabola arcs");
    this.sites = episode.cells("sites").map(curveOf);
    /** The curves of the segment tree by number, reds first. */
    this.curves = this.#treeCurves().map((curve) => scale.curve(curve));
    this.answers = problem.answers.filter((answer) => answer.tick <= tick);
    const begun = arrays[episode.first]?.created ?? 0;
    const answered = this.answers.filter((answer) => answer.tick < begun).length;
    this.isAnswered = this.answers.length > answered;
    /** Whose distance from the other set is being measured: 0 for A, 1 for B. */
    this.source = Math.max(answered, memory.all("sites").indexOf(episode.first), 0) % 2;
  }

  /** @param {any} value */
  point(value) {
    return this.problem.scale.point(pointOf(value, this.parabolas));
  }

  #treeCurves() {
    const { episode } = this;
    if (!this.isVoronoi) return [...episode.cells("segments"), ...this.parabolas].map(curveOf);
    const points = episode.cells("points");
    const arcs = episode.cells("voronoi arcs");
    return episode
      .cells("curve ends")
      .map((ends, curve) =>
        bisectorBetween(pointOf(points[ends?.from]), pointOf(points[ends?.to]), [
          this.sites[arcs[curve]?.upper],
          this.sites[arcs[curve]?.lower],
        ]),
      );
  }

  /** A vertex is three sites. Its place is taken from the later step that estimates it. */
  voronoiEdges() {
    const vertices = this.episode.finished.cells("vertex points");
    return present(
      this.episode.known("voronoi edges").map(({ from, to, left, right }) => {
        const sites = [this.sites[left], this.sites[right]];
        const edge = bisectorBetween(pointOf(vertices[from]), pointOf(vertices[to]), sites);
        return this.problem.scale.curve(edge);
      }),
    );
  }

  candidates() {
    return present(this.episode.known("candidate points").map((cell) => this.point(cell.point)));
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
        return at && { at, distance: distance * this.problem.scale.unit };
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
