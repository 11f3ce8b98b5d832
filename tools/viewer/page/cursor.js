// What the user is looking at: a tick, and perhaps a cell. Every panel redraws when it moves.
import { clamp } from "./dom.js";

/** @import { Cell, Trace } from "./trace.js" */

export class Cursor {
  tick = 0;
  /** Where groups run, the step of this one's is the current step. */
  processor = 0;
  /** @type {Cell | null} */
  cell = null;
  /** @type {(() => void)[]} */
  #watchers = [];

  /** @param {Trace} trace */
  constructor(trace) {
    this.trace = trace;
  }

  get step() {
    return this.trace.stepAt(this.tick, this.processor) ?? this.trace.stepsAt(this.tick).at(0);
  }

  /** @param {() => void} watcher */
  watch(watcher) {
    this.#watchers.push(watcher);
  }

  moveTo(tick = this.tick, cell = this.cell) {
    this.tick = clamp(Math.floor(tick), 0, this.trace.end);
    this.cell = cell;
    for (const watcher of this.#watchers) watcher();
  }

  /**
   * Goes to the nearest of `ticks` in a direction, or else as far as the run goes.
   * @param {number[]} ticks In rising order.
   * @param {1 | -1} direction
   */
  moveAmong(ticks, direction) {
    this.moveTo(
      direction > 0
        ? (ticks.find((tick) => tick > this.tick) ?? this.trace.end)
        : (ticks.findLast((tick) => tick < this.tick) ?? 0),
    );
  }

  /**
   * Goes to the chosen cell's next or previous access, if it has one.
   * @param {1 | -1} direction
   */
  moveInHistory(direction) {
    if (!this.cell) return;
    const history = this.trace.history(this.cell);
    const i = direction > 0 ? history.before(this.tick + 1) : history.before(this.tick) - 1;
    if (i >= 0 && i < history.length) this.moveTo(this.trace.ticks[history.at(i)]);
  }

  /**
   * Goes to where the current phase opens again, as it does in each round of a loop.
   * @param {1 | -1} direction
   */
  moveByRound(direction) {
    const current = this.trace.phaseAt(this.tick);
    const rounds = this.trace.run.phases.filter(
      ({ name, inGroup }) => !inGroup && name === current.name,
    );
    const next = rounds[rounds.indexOf(current) + direction];
    if (next) this.moveTo(next.begin);
  }

  moveToConflict() {
    if (this.trace.conflict) this.moveTo(this.trace.conflict.tick, this.trace.conflict.cell);
  }
}
