// The recorded run, and the questions that the panels ask of it. An access is known by its position
// in the order of tick and processor. No question needs a replay, so going back is as quick as
// going on.

/**
 * @typedef {{name: string, size: number, loaded: boolean, created: number, freed: number | null,
 *   shown_as?: string, field?: string, count?: number}} SharedArray
 * @typedef {{name: string, simulated: boolean, depth: number, begin: number, end: number,
 *   inGroup: boolean}} Phase
 * @typedef {{first: number, processors: number, begin: number, end: number}} Group
 * @typedef {{step: number, label: string, source: string, phase: string, tasks: number,
 *   tick: number, time: number, work: number, ended: boolean,
 *   group?: {fork: string, number: number, first: number, processors: number}}} Step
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

/** More than a page's accesses. An index times this, plus an access, is exact in a double. */
const accessBound = 2 ** 21;

/**
 * The first of 0 to `count` − 1 at which `holds` turns true, or `count`.
 * @param {number} count
 * @param {(position: number) => boolean} holds
 */
export function firstWhere(count, holds) {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = Math.floor((low + high) / 2);
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export class Trace {
  /** @type {Map<number, Float64Array>} */
  #keysByArray = new Map();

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
    this.conflict = run.conflict && this.#locate(run.conflict);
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

  /** @param {number} tick */
  #stepsBegunBy(tick) {
    return firstWhere(this.stepsInTime.length, (i) => this.stepsInTime[i].tick > tick);
  }

  /**
   * The last step that began at or before a tick.
   * @param {number} tick
   * @returns {Step | undefined}
   */
  lastStepBy(tick) {
    return this.stepsInTime[this.#stepsBegunBy(tick) - 1];
  }

  /**
   * The steps that run in a tick, in the order of their numbers.
   * @param {number} tick
   */
  stepsAt(tick) {
    const first = firstWhere(this.latestEnds.length, (i) => this.latestEnds[i] > tick);
    return this.stepsInTime
      .slice(first, this.#stepsBegunBy(tick))
      .filter((step) => tick < step.tick + step.time)
      .sort((a, b) => a.step - b.step);
  }

  /**
   * The processors of a step's group, from the first up to but not including the second.
   * @param {Step} step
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
    return this.stepsAt(tick).find((step) => {
      const [first, end] = this.shareOf(step);
      return first <= processor && processor < end;
    });
  }

  /**
   * The innermost phase outside groups.
   * @param {number} tick
   */
  phaseAt(tick) {
    const { phases } = this.run;
    return (
      phases.findLast((phase) => !phase.inGroup && phase.begin <= tick && tick < phase.end) ??
      phases[0]
    );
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

  /**
   * A cell's accesses in order of time. `before(tick)` counts those earlier than a tick.
   * @param {Cell} cell
   */
  history({ array, index }) {
    const keys = this.#keysOf(array);
    const from = (/** @type {number} */ cell) =>
      firstWhere(keys.length, (i) => keys[i] >= cell * accessBound);
    const first = from(index);
    const length = from(index + 1) - first;
    const at = (/** @type {number} */ i) => keys[first + i] % accessBound;
    const before = (/** @type {number} */ tick) =>
      firstWhere(length, (i) => this.ticks[at(i)] >= tick);
    return { length, at, before };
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
    const history = this.history(cell);
    for (let i = history.before(tick + 1) - 1; i >= 0; i--) {
      if (this.accesses.kind[history.at(i)] !== Kind.lostWrite) return this.jsonOf(history.at(i));
    }
    return this.initialValue(cell);
  }

  /**
   * The tick after which an array no longer changes, as far as the trace knows.
   * @param {number} array
   */
  settledAt(array) {
    const last = this.#keysOf(array).reduce((most, key) => {
      const access = key % accessBound;
      const tells = this.run.filtered || this.accesses.kind[access] === Kind.write;
      return tells ? Math.max(most, access) : most;
    }, -1);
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
    const keys = this.#keysOf(array);
    const initial = this.run.initialValues[array];
    return [
      ...spread(initial.length, (i) => this.values[initial[i]]),
      ...spread(keys.length, (i) => this.jsonOf(keys[i] % accessBound)),
    ];
  }

  /**
   * An array's accesses in order of index and then of time, sorted when first needed.
   * @param {number} array
   */
  #keysOf(array) {
    let keys = this.#keysByArray.get(array);
    if (!keys) {
      const { created, freed } = this.run.arrays[array];
      const [first, end] = this.accessRange(created, freed ?? Infinity);
      const found = [];
      for (let access = first; access < end; access++) {
        if (this.accesses.array[access] !== array) continue;
        found.push(this.accesses.index[access] * accessBound + access);
      }
      keys = new Float64Array(found).sort();
      this.#keysByArray.set(array, keys);
    }
    return keys;
  }

  /**
   * The cell, the accesses and the tick of a conflict, as far as the trace holds them.
   * @param {Conflict} conflict
   */
  #locate(conflict) {
    const array = this.run.arrays.findIndex(({ name }) => name === conflict.array);
    const inRange = array >= 0 && conflict.index < this.run.arrays[array].size;
    const cell = inRange ? { array, index: conflict.index } : null;
    if (conflict.fork && cell)
      return { ...conflict, cell, ...this.#locateInGroups(conflict, cell) };
    const step = conflict.source ? this.run.steps.at(conflict.step) : undefined;
    /** @type {Map<number, number>} */
    const accessOfParty = new Map();
    const [first, end] = this.accessRange(step?.tick ?? Infinity, Infinity);
    let tick = step?.tick ?? this.end;
    for (let access = first; access < end; access++) {
      const party = conflict.tasks.indexOf(this.taskOf(access));
      if (party < 0 || this.accesses.processor[access] !== conflict.processors[party]) continue;
      const verb = this.accesses.kind[access] === Kind.read ? "read" : "write";
      const collides = sameCell(this.cellOf(access), cell) && verb === conflict.operations[party];
      if (collides) accessOfParty.set(party, access);
      // An access that is wrong by itself has no record, so its task's last one stands for it.
      if (collides || conflict.tasks[0] === conflict.tasks[1]) tick = this.ticks[access];
    }
    return { ...conflict, cell, tick, culprits: [...accessOfParty.values()] };
  }

  /**
   * @param {Conflict} conflict
   * @param {Cell} cell
   */
  #locateInGroups({ processors, tasks, operations, fork }, cell) {
    const history = this.history(cell);
    const all = Array.from({ length: history.length }, (_, i) => history.at(i));
    const culprits = [0, 1].flatMap(
      (party) =>
        all.findLast(
          (access) =>
            this.accesses.processor[access] === processors[party] &&
            this.taskOf(access) === tasks[party] &&
            (this.accesses.kind[access] === Kind.read) === (operations[party] === "read") &&
            (tasks[party] < 0 ||
              this.stepAt(this.ticks[access], processors[party])?.step === fork?.steps[party]),
        ) ?? [],
    );
    return { culprits, tick: this.ticks[Math.max(...culprits)] ?? this.end };
  }
}

/**
 * @param {Cell | null} a
 * @param {Cell | null} b
 */
export function sameCell(a, b) {
  return a !== null && b !== null && a.array === b.array && a.index === b.index;
}
