// The recorded run, and the questions that the panels ask of it. An access is known by its position
// in the order of tick and processor. No question needs a replay, so going back is as quick as
// going on.
import { CellOrder, firstWhere } from "./cell_order.js";
import { processorLabel } from "./values.js";

/**
 * @typedef {{name: string, size: number, loaded: boolean, created: number, freed: number | null,
 *   shown_as?: string, field?: string, count?: number, group?: Share}} SharedArray
 * @typedef {{name: string, simulated: boolean, depth: number, begin: number, end: number,
 *   time: number, work: number, group?: Share}} Phase Its counts leave out the phases within.
 * @typedef {{first: number, processors: number}} Share
 * @typedef {Share & {begin: number, end: number}} Group
 * @typedef {{step: number, label: string, source: string, phase: string, tasks: number,
 *   tick: number, time: number, work: number, ended: boolean,
 *   group?: Share & {fork: string, number: number}}} Step
 * @typedef {{kind: string, step: number, label: string, source: string, array: string, index: number,
 *   processors: number[], tasks: number[], operations: string[], hint?: string,
 *   fork?: {label: string, source: string, groups: number[], steps: number[]}}} Conflict
 * @typedef {Record<"tickGap" | "processor" | "taskOffset" | "kind" | "array" | "index" | "value",
 *   number[]>} Columns
 * @typedef {{title: string, program: string, n: number, model: string, processors: number,
 *   work: number, filtered: boolean, caveats: string[], steps: Step[], arrays: SharedArray[],
 *   phases: Phase[], conflict: Conflict | null, initialValues: number[][], accesses: Columns,
 *   version: number, groups: Group[], sources: {source: string, firstLine: number, text: string}[]}} Run
 * @typedef {{array: number, index: number}} Cell
 */

export const Kind = { read: 0, write: 1, lostWrite: 2 };

export class Trace {
  #all;
  /** Those that took effect. */
  #writes;
  #lastLog = { processor: NaN, accesses: new Int32Array() };

  /**
   * @param {Run} run
   * @param {string[]} values
   */
  constructor(run, values) {
    this.run = run;
    this.values = values;
    this.accesses = run.accesses;
    let clock = 0;
    this.ticks = run.accesses.tickGap.map((gap) => (clock += gap));
    /** The tick after the last one, at which the final contents are shown. */
    this.end = run.phases[0].end;
    /** The steps of groups overlap, and are numbered group by group. */
    this.stepsInTime = run.steps.toSorted((a, b) => a.tick - b.tick);
    let reached = 0;
    this.latestEnds = this.stepsInTime.map(
      (step) => (reached = Math.max(reached, step.tick + step.time)),
    );
    this.excerpts = new Map(run.sources.map((excerpt) => [excerpt.source, excerpt]));
    /** @type {(wanted: (access: number) => boolean) => CellOrder} */
    const byCell = (wanted) => new CellOrder(this.#select(wanted), run.accesses, run.arrays.length);
    this.#all = byCell(() => true);
    this.#writes = byCell((access) => run.accesses.kind[access] === Kind.write);
  }

  /** @param {(access: number) => boolean} wanted */
  #select(wanted) {
    const found = new Int32Array(this.ticks.length);
    let count = 0;
    for (let access = 0; access < found.length; access++)
      if (wanted(access)) found[count++] = access;
    return found.subarray(0, count);
  }

  /** Whether a filter has left out every access. */
  get lacksAccesses() {
    return this.run.filtered && this.ticks.length === 0;
  }

  /**
   * The accesses of the ticks from `first` up to but not including `end`, as a like range.
   * @param {number} first
   */
  accessRange(first, end = first + 1) {
    const from = (/** @type {number} */ tick) =>
      firstWhere(this.ticks.length, (access) => this.ticks[access] >= tick);
    return [from(first), from(end)];
  }

  /**
   * @param {number[]} arrays
   * @param {number} tick
   */
  accessesTo(arrays, tick) {
    const [first, end] = this.accessRange(tick);
    const found = [];
    for (let access = first; access < end; access++) {
      if (arrays.includes(this.accesses.array[access])) found.push(access);
    }
    return found;
  }

  /**
   * For each cell, those accesses that mark it: writes hide lost writes, and those hide reads.
   * @param {number[]} accesses All to one array.
   */
  marksByIndex(accesses) {
    const { kind, index } = this.accesses;
    /** @type {Map<number, number[]>} */
    const marks = new Map();
    for (const wanted of [Kind.write, Kind.lostWrite, Kind.read]) {
      for (const access of accesses.filter((one) => kind[one] === wanted)) {
        const own = marks.get(index[access]);
        if (!own) marks.set(index[access], [access]);
        else if (kind[own[0]] === wanted) own.push(access);
      }
    }
    return marks;
  }

  /**
   * The steps that run in a tick, in the order of their numbers.
   * @param {number} tick
   * @param {(step: Step) => boolean} wanted
   */
  stepsAt(tick, wanted = () => true) {
    const first = firstWhere(this.latestEnds.length, (i) => this.latestEnds[i] > tick);
    const end = firstWhere(this.stepsInTime.length, (i) => this.stepsInTime[i].tick > tick);
    return this.stepsInTime
      .slice(first, end)
      .filter((step) => tick < step.tick + step.time && wanted(step))
      .sort((a, b) => a.step - b.step);
  }

  /**
   * The processors of a step or a phase, from the first up to but not including the second.
   * @param {{group?: Share}} part
   */
  shareOf({ group }) {
    return group ? [group.first, group.first + group.processors] : [0, this.run.processors];
  }

  /**
   * @param {number} tick
   * @param {number} processor
   * @returns {Step | undefined} Nothing while the control code of that processor's group runs.
   */
  stepAt(tick, processor) {
    return this.stepsAt(tick, (step) => includesProcessor(step, processor))[0];
  }

  /** @param {number} access */
  stepOf(access) {
    return this.stepAt(this.ticks[access], this.accesses.processor[access]);
  }

  /**
   * The innermost phase of a processor, or else the innermost outside groups.
   * @param {number} tick
   * @param {number | null} processor
   */
  phaseAt(tick, processor = null) {
    const { phases } = this.run;
    const isOpen = (/** @type {Phase} */ phase) =>
      phase.begin <= tick && tick < phase.end && includesProcessor(phase, processor ?? -1);
    return phases.findLast(isOpen) ?? phases[0];
  }

  /**
   * At the end, the arrays of the last tick stay in view.
   * @param {number} array
   * @param {number} tick
   */
  isAlive(array, tick) {
    const { created, freed } = this.run.arrays[array];
    return created <= tick && (freed === null || tick < freed || freed === this.end);
  }

  /** @param {number} access */
  cellOf(access) {
    return { array: this.accesses.array[access], index: this.accesses.index[access] };
  }

  /** @param {Cell} cell */
  cellName({ array, index }) {
    return `${this.run.arrays[array].name}[${index}]`;
  }

  /** @param {number} access */
  taskOf(access) {
    return this.accesses.processor[access] + this.accesses.taskOffset[access];
  }

  /** @param {number} access */
  jsonOf(access) {
    return this.values[this.accesses.value[access]];
  }

  /** @param {number} access */
  verbOf(access) {
    return ["read", "write", "lost"][this.accesses.kind[access]];
  }

  /** @param {number} access */
  authorOf(access) {
    return processorLabel(this.taskOf(access) < 0 ? -1 : this.accesses.processor[access]);
  }

  /**
   * A cell's accesses in order of time.
   * @param {Cell} cell
   */
  history(cell) {
    return this.#all.ofCell(cell);
  }

  /**
   * A processor's accesses in order of time.
   * @param {number} processor
   */
  log(processor) {
    if (this.#lastLog.processor !== processor) {
      const column = this.accesses.processor;
      const found = [];
      for (let at = column.indexOf(processor); at >= 0; at = column.indexOf(processor, at + 1))
        found.push(at);
      this.#lastLog = { processor, accesses: new Int32Array(found) };
    }
    return this.#lastLog.accesses;
  }

  /**
   * @param {Int32Array} accesses In order of time.
   * @param {number} tick
   */
  countBefore(accesses, tick) {
    return firstWhere(accesses.length, (i) => this.ticks[accesses[i]] >= tick);
  }

  /**
   * @param {Cell} cell
   * @param {number} tick
   * @returns {number | undefined}
   */
  lastWriteBefore(cell, tick) {
    const writes = this.#writes.ofCell(cell);
    return writes[this.countBefore(writes, tick) - 1];
  }

  /** The accesses that tell what cells hold. Where a filter hides writes, reads do so too. */
  get #telling() {
    return this.run.filtered ? this.#all : this.#writes;
  }

  /**
   * @param {Cell} cell
   * @returns {string | undefined}
   */
  initialValue({ array, index }) {
    return this.values[this.run.initialValues[array][index]];
  }

  /**
   * What a cell holds after a tick, as JSON, if that is known.
   * @param {Cell} cell
   * @param {number} tick
   */
  valueAt(cell, tick) {
    const accesses = this.#telling.ofCell(cell);
    for (let i = this.countBefore(accesses, tick + 1) - 1; i >= 0; i--) {
      if (this.accesses.kind[accesses[i]] !== Kind.lostWrite) return this.jsonOf(accesses[i]);
    }
    return this.initialValue(cell);
  }

  /**
   * The tick after which an array no longer changes, as far as the trace knows.
   * @param {number} array
   */
  settledAt(array) {
    const last = this.#telling.ofArray(array).reduce((a, b) => Math.max(a, b), -1);
    return this.ticks[last] ?? this.run.arrays[array].created;
  }

  /**
   * Some values that an array holds at one time or another.
   * @param {number} array
   */
  sampleValues(array) {
    /** @type {(count: number, pick: (i: number) => string) => string[]} */
    const spread = (count, pick) => {
      const length = Math.min(count, 64);
      return Array.from({ length }, (_, i) => pick(Math.floor((i * count) / length)));
    };
    const accesses = this.#all.ofArray(array);
    const initial = this.run.initialValues[array];
    return [
      ...spread(initial.length, (i) => this.values[initial[i]]),
      ...spread(accesses.length, (i) => this.jsonOf(accesses[i])),
    ];
  }
}

/**
 * Whether a step or a phase runs outside groups, or in a group with this processor.
 * @param {{group?: Share}} part
 * @param {number} processor
 */
export function includesProcessor({ group }, processor) {
  return !group || (group.first <= processor && processor < group.first + group.processors);
}

/**
 * @param {Cell | null} a
 * @param {Cell | null} b
 */
export function sameCell(a, b) {
  return a !== null && b !== null && a.array === b.array && a.index === b.index;
}
