// Arrays by name, with their cells as objects. The geometry is drawn from these alone.

/** @import { Cell, Trace } from "./trace.js" */

/** A larger array counts as unknown: it would be slow to draw, and too dense to read. */
export const mostCellsDrawn = 50000;

/** Traces of format 1 declare nothing, and Lockstep's programs then used these names. */
const namesInFormat1 = { curves: ["a", "b", "red", "blue"], intervals: ["rank intervals"] };

export class Memory {
  /** @type {Map<string, number[]>} */
  #arraysByName = new Map();
  /** @type {Map<number, {settledAt: number, tick: number, cells: any[]}>} */
  #snapshots = new Map();
  /** @type {Map<string, any>} */
  #parsed = new Map();

  /** @param {Trace} trace */
  constructor(trace) {
    this.trace = trace;
    for (const array of trace.run.arrays.keys()) {
      const name = this.nameOf(array);
      if (!this.#arraysByName.get(name)?.push(array)) this.#arraysByName.set(name, [array]);
    }
  }

  /**
   * The name that the program gave: a second "sums" is "sums#2" in the trace.
   * @param {number} array
   */
  nameOf(array) {
    return this.trace.run.arrays[array].name.replace(/#\d+$/, "");
  }

  /**
   * The arrays of a name, in order of creation.
   * @param {string} name
   */
  all(name) {
    return this.#arraysByName.get(name) ?? [];
  }

  /**
   * The arrays that a geometric program declared as the layer of this name.
   * @param {string} name
   */
  layer(name) {
    const { arrays, version } = this.trace.run;
    const isLayer = (/** @type {number} */ array) =>
      ["layer", "intervals"].includes(arrays[array].shown_as ?? "");
    return version === 1 ? this.all(name) : this.all(name).filter(isLayer);
  }

  /**
   * The arrays of a meaning, in order of creation.
   * @param {"curves" | "intervals"} meaning
   */
  declared(meaning) {
    const { arrays, version } = this.trace.run;
    return [...arrays.keys()].filter((array) =>
      version === 1
        ? namesInFormat1[meaning].includes(this.nameOf(array))
        : arrays[array].shown_as === meaning,
    );
  }

  /**
   * An array's cells after a tick, with `undefined` for those not known. A freed array keeps them.
   * @param {number} array May be −1, for none.
   * @param {number} tick
   * @returns {any[]}
   */
  cells(array, tick = this.trace.end) {
    const size = this.trace.run.arrays[array]?.size ?? 0;
    if (size === 0 || size > mostCellsDrawn) return [];
    const known = this.#snapshots.get(array);
    const settledAt = known?.settledAt ?? this.trace.settledAt(array);
    const when = Math.min(tick, settledAt);
    if (known?.tick === when) return known.cells;
    const cells = Array.from({ length: size }, (_, index) =>
      this.#parse(this.trace.valueAt({ array, index }, when)),
    );
    this.#snapshots.set(array, { settledAt, tick: when, cells });
    return cells;
  }

  /**
   * What the first access to a cell found or put there.
   * @param {Cell} cell
   */
  firstValue(cell) {
    return this.#parse(this.trace.jsonOf(this.trace.history(cell)[0]));
  }

  /** @param {string | undefined} json */
  #parse(json) {
    if (json === undefined) return undefined;
    if (!this.#parsed.has(json)) this.#parsed.set(json, JSON.parse(json));
    return this.#parsed.get(json);
  }
}

/** The arrays that one part of a run makes, from the array `first` up to `end`, seen at a tick. */
export class Episode {
  /**
   * @param {Memory} memory
   * @param {number} first
   * @param {number} end
   * @param {number} tick
   */
  constructor(memory, first, end, tick) {
    this.memory = memory;
    this.first = first;
    this.end = end;
    this.tick = tick;
  }

  /** The same part of the run once it is over. */
  get finished() {
    return new Episode(this.memory, this.first, this.end, this.memory.trace.end);
  }

  /**
   * Those of a name that are made so far.
   * @param {string} name
   */
  arrays(name) {
    const { arrays } = this.memory.trace.run;
    return this.memory
      .layer(name)
      .filter((a) => a >= this.first && a < this.end && arrays[a].created <= this.tick);
  }

  /** @param {string} name */
  has(name) {
    return this.arrays(name).length > 0;
  }

  /**
   * The cells of the latest array of a name, or of the one at position `which` among `arrays`.
   * @param {string} name
   */
  cells(name, which = -1) {
    return this.memory.cells(this.arrays(name).at(which) ?? -1, this.tick);
  }

  /**
   * As `cells`, less those that are not known.
   * @param {string} name
   */
  known(name) {
    return this.cells(name).filter((cell) => cell !== undefined);
  }
}
