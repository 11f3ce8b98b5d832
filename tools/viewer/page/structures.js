// The lists, forests and graphs that a program has declared, as they are at a tick.
import { Memory } from "./memory.js";
import { alongLists, asForest, asGraph, inRows } from "./placement.js";

/** @import { Place } from "./placement.js" */
/** @import { Trace } from "./trace.js" */
/** @typedef {{from: number, to: number, weight?: number}} Edge */

/** More would be slow to place, and too dense to read. */
export const mostNodes = 300;
export const mostEdges = 2000;

const drawable = ["arrows", "lists", "forest", "graph", "matrix"];

export class Structures {
  /** @type {Map<string, Place[]>} */
  #places = new Map();

  /** @param {Trace} trace */
  constructor(trace) {
    this.trace = trace;
    this.memory = new Memory(trace);
    this.arrays = trace.run.arrays;
    this.declared = [...this.arrays.keys()].filter((array) => this.arrays[array].shown_as);
  }

  get exist() {
    return this.declared.some((array) => drawable.includes(this.kindOf(array)));
  }

  /** @param {number} array */
  kindOf(array) {
    return this.arrays[array].shown_as ?? "";
  }

  /** @param {number} array */
  nodesOf(array) {
    const { count = 0, size } = this.arrays[array];
    if (this.kindOf(array) !== "graph") return size;
    if (count > 0 || size > mostEdges) return count;
    const ends = this.memory.cells(array).flatMap((cell) => [cell?.from, cell?.to]);
    return Math.max(0, ...ends.filter(Number.isInteger).map((end) => end + 1));
  }

  /**
   * The newest array of each name that can be drawn, from the oldest on.
   * @param {number} tick
   */
  at(tick) {
    const alive = this.#alive(drawable, tick);
    return [...new Map(alive.map((array) => [this.memory.nameOf(array), array])).values()];
  }

  /**
   * @param {string[]} kinds
   * @param {number} tick
   */
  #alive(kinds, tick) {
    return this.declared.filter(
      (array) => kinds.includes(this.kindOf(array)) && this.trace.isAlive(array, tick),
    );
  }

  /**
   * What an array holds. While a new one is being filled, the last of its name shows through.
   * @param {number} array
   * @param {number} tick
   */
  values(array, tick) {
    const { field } = this.arrays[array];
    const namesakes = this.memory.all(this.memory.nameOf(array));
    const before = namesakes[namesakes.indexOf(array) - 1];
    const continues =
      this.arrays[before]?.size === this.arrays[array].size && this.trace.isAlive(before, tick);
    const older = continues ? this.memory.cells(before, tick) : [];
    return this.memory
      .cells(array, tick)
      .map((cell, i) => cell ?? older[i])
      .map((cell) => (field ? cell?.[field] : cell));
  }

  /**
   * The newest array of marks of this kind and size, or −1.
   * @param {"vertex-marks" | "edge-marks"} kind
   * @param {number} size
   * @param {number} tick
   */
  marks(kind, size, tick) {
    return this.#alive([kind], tick).findLast((array) => this.arrays[array].size === size) ?? -1;
  }

  /**
   * The graph or the lists on whose nodes an array's pointers are drawn, or else the array itself.
   * @param {number} array
   * @param {number} tick
   */
  groundOf(array, tick) {
    if (["graph", "lists"].includes(this.kindOf(array))) return array;
    const fits = (/** @type {number} */ other) => this.nodesOf(other) === this.nodesOf(array);
    return this.#alive(["graph", "lists"], tick).find(fits) ?? array;
  }

  /**
   * With `undefined` for those that are unknown or lead outside.
   * @param {number} graph
   * @param {number} tick
   * @returns {(Edge | undefined)[]}
   */
  edges(graph, tick) {
    const count = this.nodesOf(graph);
    const isVertex = (/** @type {any} */ end) => Number.isInteger(end) && end >= 0 && end < count;
    return this.values(graph, tick).map((edge) =>
      isVertex(edge?.from) && isVertex(edge?.to) ? edge : undefined,
    );
  }

  /**
   * Nodes keep their places throughout, which are those of the first whole state.
   * @param {number} array
   * @returns {Place[]}
   */
  places(array) {
    const [kind, count] = [this.kindOf(array), this.nodesOf(array)];
    const key = kind === "graph" ? String(array) : `${this.memory.nameOf(array)} ${count}`;
    let places = this.#places.get(key);
    if (!places) {
      if (kind === "graph") {
        const edges = this.edges(array, this.trace.end);
        places = asGraph(
          count,
          edges.filter((edge) => edge !== undefined),
        );
      } else {
        const links = this.#firstLinks(array);
        places =
          kind === "forest"
            ? asForest(links)
            : kind === "lists"
              ? alongLists(links)
              : inRows(count);
      }
      this.#places.set(key, places);
    }
    return places;
  }

  /**
   * For each cell, the first link that it ever holds to another node.
   * @param {number} array
   */
  #firstLinks(array) {
    const { trace } = this;
    const { field, size } = this.arrays[array];
    return Array.from({ length: size }, (_, index) => {
      const history = trace.history({ array, index });
      for (let i = -1; i < history.length; i++) {
        if (i >= 0 && trace.verbOf(history[i]) === "lost") continue;
        const json = i < 0 ? trace.initialValue({ array, index }) : trace.jsonOf(history[i]);
        const cell = JSON.parse(json ?? "null");
        const link = field ? cell?.[field] : cell;
        if (Number.isInteger(link) && link >= 0 && link < size && link !== index) return link;
      }
      return undefined;
    });
  }
}
