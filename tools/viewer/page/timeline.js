// The timeline: nested phases, and a bar for each step whose height is its share of busy processors.
import { beginDrawing, clamp, element, fitText, palette, roundStride, typedById } from "./dom.js";
import { stepDetails } from "./now.js";
import { includesProcessor } from "./trace.js";

/** @import { Cursor } from "./cursor.js" */
/** @import { Phase, Step } from "./trace.js" */

const phaseColours = ["#d5e3f7", "#e4dcf6", "#dcecd2", "#f7e0e6", "#f5ebc8", "#d2ebf0"];
const stepColour = "#a9b8cc";
const gutter = 50;
const axisHeight = 16;
const phaseHeight = 17;
const useHeight = 36;
const mostPhaseRows = 4;
const narrowestBar = 3;

/** @param {Phase} phase */
function ownName(phase) {
  return phase.name.split(" / ").at(-1) ?? "";
}

export class Timeline {
  #canvas = typedById("timeline", HTMLCanvasElement);
  #first = 0;
  #shownTick = 0;
  /** A copy of all that the cursor does not change, as a run may have many thousands of steps. */
  #backdrop = { view: "", image: element("canvas") };

  /** @param {Cursor} cursor */
  constructor(cursor) {
    this.cursor = cursor;
    this.trace = cursor.trace;
    const phases = this.trace.run.phases.filter(({ group }) => !group);
    this.whole = this.span = Math.max(this.trace.end, 1);
    const deepest = phases.reduce((most, phase) => Math.max(most, phase.depth), 1);
    this.rows = Math.min(deepest, mostPhaseRows);
    this.phases = phases.filter(
      ({ depth }) => depth <= this.rows && depth >= Math.min(1, phases.length - 1),
    );
    const names = [...new Set(this.phases.map(ownName))];
    this.colours = new Map(names.map((name, i) => [name, phaseColours[i % phaseColours.length]]));
    this.useTop = axisHeight + this.rows * phaseHeight + 3;
    this.#canvas.style.height = `${this.useTop + useHeight}px`;

    this.#canvas.onpointerdown = (event) => {
      this.#canvas.setPointerCapture(event.pointerId);
      const tick = Math.floor(this.#tickAt(event.offsetX));
      const step = this.trace.stepAt(tick, this.#processorAt(event.offsetY));
      const isOnGroup = step?.group && event.offsetY >= this.useTop;
      if (isOnGroup && !includesProcessor(step, cursor.processor ?? -1))
        cursor.follow(this.trace.shareOf(step)[0], tick);
      else cursor.moveTo(tick);
    };
    this.#canvas.onpointermove = (event) => {
      if (event.buttons === 1) cursor.moveTo(this.#tickAt(event.offsetX));
      else this.#canvas.title = this.#describe(event);
    };
    this.#canvas.onwheel = (event) => {
      event.preventDefault();
      this.#zoom(event.offsetX, this.span * Math.exp(event.deltaY / 400));
    };
    this.#canvas.ondblclick = (event) => this.#zoom(event.offsetX, this.whole);
    cursor.watch(() => this.#draw());
  }

  /**
   * Zooms until a phase and its neighbours have room for their names.
   * @param {Phase} phase
   */
  magnify({ begin, end }) {
    this.span = clamp(6 * (end - begin), Math.min(100, this.whole), this.whole);
    this.#first = clamp((begin + end - this.span) / 2, 0, this.whole - this.span);
  }

  get #pixelsPerTick() {
    return (this.#canvas.clientWidth - gutter - 2) / this.span;
  }

  /** @param {number} y The steps of groups stand at the height of their processors. */
  #processorAt(y) {
    const { processors } = this.trace.run;
    return clamp(Math.floor(((y - this.useTop) / useHeight) * processors), 0, processors - 1);
  }

  /** @param {number} x */
  #tickAt(x) {
    return this.#first + (x - gutter) / this.#pixelsPerTick;
  }

  /**
   * @param {number} x Stays at the same tick.
   * @param {number} span
   */
  #zoom(x, span) {
    const anchor = this.#tickAt(x);
    this.span = clamp(span, Math.min(10, this.whole), this.whole);
    this.#first = clamp(anchor - (x - gutter) / this.#pixelsPerTick, 0, this.whole - this.span);
    this.#draw();
  }

  /** @param {MouseEvent} event */
  #describe({ offsetX, offsetY }) {
    const tick = this.#tickAt(offsetX);
    const step = this.trace.stepAt(Math.floor(tick), this.#processorAt(offsetY));
    if (offsetY >= this.useTop) {
      return step
        ? `Step ${step.step}: ${step.label}\n${stepDetails(this.trace, step)}`
        : "Control code";
    }
    const hosts = this.trace.run.phases.filter(
      (phase) => !phase.simulated && Math.abs(phase.begin - tick) * this.#pixelsPerTick < 6,
    );
    if (hosts.length === 0) return this.trace.phaseAt(tick).name;
    return hosts.map((phase) => `${phase.name} (host phase: not simulated)`).join("\n");
  }

  #draw() {
    const { tick } = this.cursor;
    if (tick !== this.#shownTick && (tick < this.#first || tick >= this.#first + this.span)) {
      this.#first = clamp(tick - this.span / 4, 0, this.whole - this.span);
    }
    this.#shownTick = tick;
    const { pen, width, height } = beginDrawing(this.#canvas);
    if (width === 0) return;
    const scale = this.#pixelsPerTick;
    const xOf = (/** @type {number} */ at) => gutter + (at - this.#first) * scale;
    /** @type {(begin: number, end: number) => [number, number]} */
    const extent = (begin, end) => {
      const left = Math.max(xOf(begin), gutter);
      return [left, Math.min(xOf(end), width) - left];
    };

    const view = [this.#first, this.span, this.#canvas.width].join();
    const backdrop = this.#backdrop;
    if (view === backdrop.view) {
      pen.drawImage(backdrop.image, 0, 0, width, height);
    } else {
      this.#drawAxis(pen, xOf, width);
      this.#drawPhases(pen, extent);
      this.#drawSteps(pen, extent);
      const image = element("canvas", { width: this.#canvas.width, height: this.#canvas.height });
      image.getContext("2d")?.drawImage(this.#canvas, 0, 0);
      this.#backdrop = { view, image };
    }

    const { conflict, step } = this.cursor;
    pen.fillStyle = `${palette.chosen}44`;
    if (step) this.#fillShare(pen, extent, step);
    if (conflict) {
      const [left, room] = extent(conflict.tick, conflict.tick + 1);
      pen.fillStyle = palette.conflict;
      if (room >= 0) pen.fillRect(left - 1, height - 5, Math.max(room, 4), 5);
    }
    const [left, room] = extent(tick, tick + 1);
    if (room < 0) return;
    pen.fillStyle = `${palette.chosen}22`;
    pen.fillRect(left, 0, room, height);
    pen.fillStyle = palette.chosen;
    pen.fillRect(left, 0, 2, height);
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {(tick: number) => number} xOf
   * @param {number} width
   */
  #drawAxis(pen, xOf, width) {
    pen.fillStyle = palette.faint;
    pen.fillText("tick", 0, axisHeight / 2);
    pen.fillText("phase", 0, axisHeight + phaseHeight / 2);
    pen.fillText("step,", 0, this.useTop + useHeight / 2 - 7);
    pen.fillText("% busy", 0, this.useTop + useHeight / 2 + 7);
    const stride = roundStride(70 / this.#pixelsPerTick);
    for (let at = Math.ceil(this.#first / stride) * stride; xOf(at) < width - 30; at += stride) {
      pen.fillRect(xOf(at), 3, 1, axisHeight - 4);
      pen.fillText(String(at), xOf(at) + 4, axisHeight / 2);
    }
  }

  /**
   * Covers a step's ticks at the height of its processors.
   * @param {CanvasRenderingContext2D} pen
   * @param {(begin: number, end: number) => [number, number]} extent
   * @param {Step} step
   */
  #fillShare(pen, extent, step) {
    const [left, room] = extent(step.tick, step.tick + step.time);
    const [top, bottom] = this.trace
      .shareOf(step)
      .map((p) => (p / this.trace.run.processors) * useHeight);
    if (room > 0) pen.fillRect(left, this.useTop + top, room, Math.max(bottom - top - 1, 0.5));
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {(begin: number, end: number) => [number, number]} extent
   */
  #drawPhases(pen, extent) {
    const topOf = (/** @type {Phase} */ phase) =>
      axisHeight + Math.max(phase.depth - 1, 0) * phaseHeight;
    for (const phase of this.phases) {
      const [left, room] = extent(phase.begin, phase.end);
      if (room <= 0) continue;
      pen.fillStyle = this.colours.get(ownName(phase)) ?? palette.idle;
      pen.fillRect(left, topOf(phase), room > 3 ? room - 1 : room, phaseHeight - 1);
      pen.fillStyle = palette.ink;
      fitText(pen, ownName(phase), left + 7, topOf(phase) + phaseHeight / 2, room - 10);
    }
    pen.fillStyle = palette.ink;
    for (const phase of this.phases.filter(({ simulated }) => !simulated)) {
      const [left, room] = extent(phase.begin, phase.begin);
      if (room >= 0) pen.fillText("◆", left - 4, topOf(phase) + phaseHeight / 2);
    }
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {(begin: number, end: number) => [number, number]} extent
   */
  #drawSteps(pen, extent) {
    const { steps, processors } = this.trace.run;
    const fewestTicks = narrowestBar / this.#pixelsPerTick;
    let [begin, work] = [Infinity, 0];
    for (const step of steps) {
      if (step.group) {
        pen.fillStyle = stepColour;
        this.#fillShare(pen, extent, step);
        continue;
      }
      // Steps too short to see share a bar with their neighbours.
      [begin, work] = [Math.min(begin, step.tick), work + step.work];
      const end = step.tick + step.time;
      const next = steps[step.step + 1];
      if (end - begin < fewestTicks && next && !next.group && next.time < fewestTicks) continue;
      const [left, room] = extent(begin, end);
      const bar = clamp((work / (end - begin) / processors) * useHeight, 1, useHeight);
      [begin, work] = [Infinity, 0];
      if (room <= 0) continue;
      const barWidth = room > 2 * narrowestBar ? room - 1 : room;
      pen.fillStyle = palette.idle;
      pen.fillRect(left, this.useTop, barWidth, useHeight);
      pen.fillStyle = stepColour;
      pen.fillRect(left, this.useTop + useHeight - bar, barWidth, bar);
      pen.fillStyle = palette.ink;
      fitText(pen, step.label, left + 5, this.useTop + 9, room - 8);
    }
  }
}
