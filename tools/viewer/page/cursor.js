// What the user is looking at: a tick, and what is chosen. Every panel redraws when it changes.
import { locateConflict } from "./conflict.js";
import { clamp } from "./dom.js";
import { writeBehind } from "./provenance.js";
import { includesProcessor } from "./trace.js";

/** @import { Cell, Trace } from "./trace.js" */
/** @typedef {Pick<Cursor, "tick" | "processor" | "cell" | "tab" | "picture" | "node">} View */

export class Cursor {
  tick = 0;
  /** @type {number | null} The one that is followed; −1 is the control code. */
  processor = null;
  /** @type {Cell | null} */
  cell = null;
  /** What the inspector shows: "phases", "log", "history", or "" while it is closed. */
  tab = "";
  /** The name of the array to draw, or "" to let the picture follow the run. */
  picture = "";
  /** A node of the segment tree, or 0 for none. */
  node = 0;
  /** Counts the jumps to an access, from which the browser's Back returns. */
  jumps = 0;
  /** @type {(() => void)[]} */
  #watchers = [];

  /** @param {Trace} trace */
  constructor(trace) {
    this.trace = trace;
    this.conflict = locateConflict(trace);
  }

  /** Where groups run, that of the followed processor, or else the first. */
  get step() {
    const { trace, tick, processor } = this;
    return processor === null ? trace.stepsAt(tick).at(0) : trace.stepAt(tick, processor);
  }

  /** The processor whose group is shown where only one can be. */
  get viewpoint() {
    return Math.max(this.processor ?? 0, 0);
  }

  /** The accesses of the followed processor. */
  get log() {
    return this.processor === null ? new Int32Array() : this.trace.log(this.processor);
  }

  /** The accesses to the chosen cell. */
  get history() {
    return this.cell ? this.trace.history(this.cell) : new Int32Array();
  }

  /** The tabs that have something to show. */
  get tabs() {
    return [
      "phases",
      ...(this.processor === null ? [] : ["log"]),
      ...(this.cell ? ["history"] : []),
    ];
  }

  /** @param {() => void} watcher */
  watch(watcher) {
    this.#watchers.push(watcher);
  }

  /** @param {Partial<View>} changes */
  choose(changes) {
    Object.assign(this, changes);
    this.tick = clamp(Math.floor(this.tick), 0, this.trace.end);
    if (!this.tabs.includes(this.tab)) this.tab = this.tabs.slice(1).at(-1) ?? "";
    for (const watcher of this.#watchers) watcher();
  }

  /** @param {number} tick */
  moveTo(tick) {
    this.choose({ tick });
  }

  /** @param {Cell} cell */
  chooseCell(cell) {
    this.choose({ cell, tab: "history" });
  }

  /** @param {number} processor */
  follow(processor, tick = this.tick) {
    this.choose({ tick, processor, tab: "log" });
  }

  /** @param {number} access */
  showInLog(access) {
    this.jumps++;
    this.follow(this.trace.accesses.processor[access], this.trace.ticks[access]);
  }

  /** Lets go of what the inspector shows. */
  closeTab() {
    if (this.tab === "history") this.cell = null;
    if (this.tab === "log") this.processor = null;
    this.choose({ tab: "" });
  }

  /**
   * Those of some steps or phases in which the followed processor has a part.
   * @template {{group?: {first: number, processors: number}}} T
   * @param {T[]} parts
   */
  followed(parts) {
    const { processor } = this;
    return processor === null ? parts : parts.filter((part) => includesProcessor(part, processor));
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
   * Goes to the next or the previous of some accesses, if there is one.
   * @param {Int32Array} accesses In order of time.
   * @param {1 | -1} direction
   */
  moveAlong(accesses, direction) {
    const { trace, tick } = this;
    const i =
      direction > 0 ? trace.countBefore(accesses, tick + 1) : trace.countBefore(accesses, tick) - 1;
    if (i >= 0 && i < accesses.length) this.moveTo(trace.ticks[accesses[i]]);
  }

  /** From the followed processor's read or lost write of this tick, to the write behind it. */
  moveToWrite() {
    const { trace, log } = this;
    const access = log[trace.countBefore(log, this.tick)];
    const write = trace.ticks[access] === this.tick ? writeBehind(trace, access) : undefined;
    if (write !== undefined) this.showInLog(write);
  }

  /**
   * Goes to where the current phase opens again, as it does in each round of a loop.
   * @param {1 | -1} direction
   */
  moveByRound(direction) {
    const { trace, tick, viewpoint } = this;
    const current = trace.phaseAt(tick, viewpoint);
    const rounds = trace.run.phases.filter(
      (phase) => phase.name === current.name && includesProcessor(phase, viewpoint),
    );
    const next = rounds[rounds.indexOf(current) + direction];
    if (next) this.moveTo(next.begin);
  }

  moveToConflict() {
    if (!this.conflict) return;
    const { tick, cell } = this.conflict;
    this.choose({ tick, cell, tab: "history" });
  }
}
