// The grid of processors against ticks. Only the rows and columns in view are drawn.
import { firstWhere } from "./cell_order.js";
import {
  beginDrawing,
  byId,
  clamp,
  element,
  monoFont,
  palette,
  roundStride,
  typedById,
} from "./dom.js";
import { accessSentence, drawAccess } from "./grid_entry.js";
import { processorLabel } from "./values.js";
import { choosable, refill } from "./widgets.js";

/** @import { Cursor } from "./cursor.js" */

const labelWidth = 56;
const headHeight = 18;
const roomy = { column: 140, row: 20, lowestRow: 13 };
const dense = { column: 7, row: 5 };

export class Grid {
  #canvas = typedById("grid", HTMLCanvasElement);
  #scroller = byId("grid-scroller");
  #compact = typedById("compact", HTMLInputElement);
  #firstTick = 0;
  #shownTick = -1;
  /** @type {number | null} */
  #shownProcessor = null;

  /** @param {Cursor} cursor */
  constructor(cursor) {
    this.cursor = cursor;
    this.trace = cursor.trace;
    /** Those that have an access, in rising order. */
    this.processors = new Float64Array([...new Set(this.trace.accesses.processor)]).sort();
    this.#compact.checked = this.processors.length > 64;

    this.#compact.onchange = () => cursor.choose({});
    this.#scroller.onscroll = () => this.#draw();
    this.#canvas.onclick = (event) => {
      const { tick, access, processor } = this.#under(event);
      if (processor === undefined) cursor.moveTo(tick);
      else if (access === undefined) cursor.follow(processor, tick);
      else cursor.choose({ tick, processor, cell: this.trace.cellOf(access), tab: "history" });
    };
    this.#canvas.onpointermove = (event) => {
      const { access } = this.#under(event);
      this.#canvas.title = access === undefined ? "" : accessSentence(this.trace, access);
    };
    cursor.watch(() => {
      this.#layOut();
      this.#followTick();
      this.#followRows();
      this.#draw();
    });
  }

  get #size() {
    if (this.#compact.checked) return dense;
    const room = parseFloat(getComputedStyle(this.#scroller).maxHeight) - headHeight;
    return {
      ...roomy,
      row: clamp(Math.floor(room / this.processors.length), roomy.lowestRow, roomy.row),
    };
  }

  get #firstRow() {
    return Math.round(this.#scroller.scrollTop / this.#size.row);
  }

  get #columns() {
    return Math.max(1, Math.floor((this.#canvas.clientWidth - labelWidth) / this.#size.column));
  }

  get #columnWidth() {
    return (this.#canvas.clientWidth - labelWidth) / this.#columns;
  }

  /** @param {number} processor */
  #rowOf(processor) {
    return firstWhere(this.processors.length, (row) => this.processors[row] >= processor);
  }

  #layOut() {
    const whole = headHeight + Math.max(this.processors.length, 1) * this.#size.row;
    this.#scroller.style.height = `${whole}px`;
    this.#canvas.style.height = `${this.#scroller.clientHeight}px`;
    byId("grid-spacer").style.height = `${whole - this.#scroller.clientHeight}px`;
  }

  #followTick() {
    const { tick } = this.cursor;
    if (tick < this.#firstTick || tick >= this.#firstTick + this.#columns) {
      const goesBack = tick === this.#firstTick - 1;
      this.#firstTick = tick - (goesBack ? this.#columns - 1 : Math.floor(this.#columns / 4));
    }
    this.#firstTick = clamp(this.#firstTick, 0, this.trace.end - this.#columns);
  }

  /** Keeps the followed processor in view, or else one that uses the chosen cell in this tick. */
  #followRows() {
    const { trace, tick, processor, history } = this.cursor;
    if (tick === this.#shownTick && processor === this.#shownProcessor) return;
    [this.#shownTick, this.#shownProcessor] = [tick, processor];
    const users = history
      .subarray(trace.countBefore(history, tick), trace.countBefore(history, tick + 1))
      .map((access) => trace.accesses.processor[access]);
    const wanted = (processor === null ? [...users] : [processor]).map((one) => this.#rowOf(one));
    const rows = Math.floor((this.#scroller.clientHeight - headHeight) / this.#size.row);
    const first = this.#firstRow;
    if (wanted.length === 0 || wanted.some((row) => first <= row && row < first + rows)) return;
    this.#scroller.scrollTop = (wanted[0] - Math.floor(rows / 2)) * this.#size.row;
  }

  /**
   * A tick's accesses from those of a row's processor onwards.
   * @param {number} tick
   * @param {number} row
   */
  #accessesFrom(tick, row) {
    const [first, end] = this.trace.accessRange(tick);
    const { processor } = this.trace.accesses;
    return [
      first + firstWhere(end - first, (i) => processor[first + i] >= this.processors[row]),
      end,
    ];
  }

  /** @param {MouseEvent} event */
  #under({ offsetX, offsetY }) {
    const column = Math.floor((offsetX - labelWidth) / this.#columnWidth);
    const tick = column < 0 ? this.cursor.tick : this.#firstTick + column;
    if (offsetY < headHeight) return { tick };
    const row = this.#firstRow + Math.floor((offsetY - headHeight) / this.#size.row);
    const [access, end] = this.#accessesFrom(tick, row);
    const hit = access < end && this.trace.accesses.processor[access] === this.processors[row];
    const processor = this.processors[row];
    return hit && column >= 0 ? { tick, access, processor } : { tick, processor };
  }

  /**
   * The processors' names are buttons over the canvas, so that the keyboard reaches them.
   * @param {number} firstRow
   * @param {number} endRow
   */
  #nameRows(firstRow, endRow) {
    const { row: height } = this.#size;
    const stride = this.#compact.checked ? 4 : 1;
    const names = [];
    for (let row = Math.ceil(firstRow / stride) * stride; row < endRow; row += stride) {
      const processor = this.processors[row];
      const ariaPressed = String(processor === this.cursor.processor);
      const name = element("button", { ariaPressed }, processorLabel(processor));
      name.style.top = `${headHeight + (row - firstRow + 0.5) * height}px`;
      names.push(choosable(name, String(processor), () => this.cursor.follow(processor)));
    }
    refill(byId("grid-names"), ...names);
  }

  #draw() {
    const { pen, height } = beginDrawing(this.#canvas);
    const { row: rowHeight } = this.#size;
    this.#canvas.dataset.rows = String(
      Math.min(this.processors.length, Math.floor((height - headHeight) / rowHeight)),
    );
    const firstRow = this.#firstRow;
    const endRow = Math.min(this.processors.length, firstRow + Math.ceil(height / rowHeight));
    const yOf = (/** @type {number} */ row) => headHeight + (row - firstRow) * rowHeight;
    pen.fillStyle = palette.faint;
    if (this.processors.length === 0) {
      const note = this.trace.lacksAccesses
        ? "Accesses were not recorded."
        : "The run has no access.";
      return pen.fillText(note, 0, 10);
    }

    pen.font = monoFont;
    pen.fillText("tick", 0, headHeight / 2);
    this.#nameRows(firstRow, endRow);
    const width = this.#columnWidth;
    const stride = roundStride(60 / width);
    const endTick = Math.min(this.#firstTick + this.#columns, this.trace.end);
    const xOf = (/** @type {number} */ tick) => labelWidth + (tick - this.#firstTick) * width;
    const yOfProcessor = (/** @type {number} */ p) => yOf(clamp(this.#rowOf(p), firstRow, endRow));
    for (let tick = this.#firstTick; tick < endTick; tick++) {
      const x = xOf(tick);
      const steps = this.trace.stepsAt(tick);
      const step = steps.find(({ group }) => !group);
      const begins = step?.tick === tick;
      for (const running of steps) {
        const [first, end] = this.trace.shareOf(running);
        const [top, bottom] = [first, Math.min(first + running.tasks, end)].map(yOfProcessor);
        pen.fillStyle = palette.idle;
        pen.fillRect(x, top, width - 1, bottom - top);
        pen.fillStyle = palette.faint;
        if (running.group && running.tick === tick) pen.fillRect(x - 1, top, 1, bottom - top);
      }
      pen.fillStyle = palette.faint;
      if (begins) pen.fillRect(x - 1, stride > 1 ? headHeight - 4 : 0, 1, height);
      const title = begins && stride === 1 ? `${tick} · step ${step.step}` : String(tick);
      if (tick % stride === 0) pen.fillText(title, x + 4, headHeight / 2);

      let [access, end] = this.#accessesFrom(tick, firstRow);
      for (let row = firstRow; row < endRow && access < end; row++) {
        if (this.trace.accesses.processor[access] !== this.processors[row]) continue;
        const box = { x, y: yOf(row), width: width - 1, height: rowHeight - 1 };
        drawAccess(pen, this.cursor, access++, box, this.#compact.checked);
      }
    }
    pen.fillStyle = palette.ink;
    for (const group of this.trace.run.groups) {
      const [begin, end] = [Math.max(group.begin, this.#firstTick), Math.min(group.end, endTick)];
      if (begin >= end) continue;
      for (const border of [group.first, group.first + group.processors]) {
        pen.fillRect(xOf(begin), yOfProcessor(border) - 1, xOf(end) - xOf(begin), 1);
      }
    }
    pen.strokeStyle = palette.chosen;
    const followed = this.processors.indexOf(this.cursor.processor ?? NaN);
    if (followed >= firstRow) pen.strokeRect(0.5, yOf(followed) - 0.5, xOf(endTick) - 1, rowHeight);
    if (this.cursor.tick >= endTick) return;
    pen.lineWidth = 2;
    pen.strokeRect(xOf(this.cursor.tick), 1, width - 1, Math.min(height, yOf(endRow)) - 2);
  }
}
