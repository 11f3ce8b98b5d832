// The grid of processors against ticks. Only the rows and columns in view are drawn.
import {
  beginDrawing,
  byId,
  clamp,
  fitText,
  monoFont,
  palette,
  roundStride,
  typedById,
} from "./dom.js";
import { Kind, firstWhere, sameCell } from "./trace.js";
import { briefText, exactText, processorName } from "./values.js";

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

  /** @param {Cursor} cursor */
  constructor(cursor) {
    this.cursor = cursor;
    this.trace = cursor.trace;
    /** Those that have an access, in rising order. */
    this.processors = new Float64Array([...new Set(this.trace.accesses.processor)]).sort();
    this.#compact.checked = this.processors.length > 64;

    this.#compact.onchange = () => cursor.moveTo();
    this.#scroller.onscroll = () => this.#draw();
    this.#canvas.onclick = (event) => {
      const { tick, access, processor = cursor.processor } = this.#under(event);
      cursor.processor = processor;
      cursor.moveTo(tick, access === undefined ? cursor.cell : this.trace.cellOf(access));
    };
    this.#canvas.onpointermove = (event) => {
      const { access } = this.#under(event);
      this.#canvas.title = access === undefined ? "" : this.#sentence(access);
    };
    cursor.watch(() => {
      this.#layOut();
      this.#follow();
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

  /** Keeps the cursor's tick in view, and a processor that uses the chosen cell in it. */
  #follow() {
    const { tick, cell } = this.cursor;
    if (tick < this.#firstTick || tick >= this.#firstTick + this.#columns) {
      const goesBack = tick === this.#firstTick - 1;
      this.#firstTick = tick - (goesBack ? this.#columns - 1 : Math.floor(this.#columns / 4));
    }
    this.#firstTick = clamp(this.#firstTick, 0, this.trace.end - this.#columns);
    const moved = tick !== this.#shownTick;
    this.#shownTick = tick;
    if (!cell || !moved) return;
    const history = this.trace.history(cell);
    const [first, end] = [history.before(tick), history.before(tick + 1)];
    if (first === end) return;
    const rowAt = (/** @type {number} */ i) =>
      this.#rowOf(this.trace.accesses.processor[history.at(i)]);
    const rows = Math.floor((this.#scroller.clientHeight - headHeight) / this.#size.row);
    const next = first + firstWhere(end - first, (i) => rowAt(first + i) >= this.#firstRow);
    if (next < end && rowAt(next) < this.#firstRow + rows) return;
    this.#scroller.scrollTop = (rowAt(first) - Math.floor(rows / 2)) * this.#size.row;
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
    if (offsetX < labelWidth) return { tick: this.cursor.tick };
    const tick = this.#firstTick + Math.floor((offsetX - labelWidth) / this.#columnWidth);
    if (offsetY < headHeight) return { tick };
    const row = this.#firstRow + Math.floor((offsetY - headHeight) / this.#size.row);
    const [access, end] = this.#accessesFrom(tick, row);
    const hit = access < end && this.trace.accesses.processor[access] === this.processors[row];
    const processor = this.processors[row];
    return hit ? { tick, access, processor } : { tick, processor };
  }

  /** @param {number} access */
  #sentence(access) {
    const { trace } = this;
    const verb = trace.accesses.kind[access] === Kind.read ? "reads" : "writes";
    return (
      `Tick ${trace.ticks[access]}: ${processorName(trace.taskOf(access) < 0 ? -1 : trace.accesses.processor[access])} ${verb} ` +
      `${trace.cellName(trace.cellOf(access))} = ${exactText(trace.jsonOf(access))}`
    );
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
    if (this.processors.length === 0) return pen.fillText("The trace holds no access.", 0, 10);

    pen.font = monoFont;
    pen.fillText("tick", 0, headHeight / 2);
    for (let row = firstRow; row < endRow; row++) {
      if (this.#compact.checked && row % 4 !== 0) continue;
      const name = this.processors[row] < 0 ? "control" : `p${this.processors[row]}`;
      pen.fillText(name, 0, yOf(row) + rowHeight / 2);
    }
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
        this.#drawAccess(pen, access++, {
          x,
          y: yOf(row),
          width: width - 1,
          height: rowHeight - 1,
        });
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
    if (this.cursor.tick >= endTick) return;
    pen.strokeStyle = palette.chosen;
    pen.lineWidth = 2;
    pen.strokeRect(xOf(this.cursor.tick), 1, width - 1, Math.min(height, yOf(endRow)) - 2);
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number} access
   * @param {{x: number, y: number, width: number, height: number}} box
   */
  #drawAccess(pen, access, { x, y, width, height }) {
    const { trace } = this;
    const cell = trace.cellOf(access);
    const reads = trace.accesses.kind[access] === Kind.read;
    const guilty = trace.conflict?.culprits.includes(access);
    const chosen = sameCell(cell, this.cursor.cell);
    if (this.#compact.checked) {
      const plain = reads ? palette.readStrong : palette.writeStrong;
      pen.fillStyle = guilty ? palette.conflict : chosen ? palette.chosen : plain;
      return pen.fillRect(x, y, width, height);
    }
    pen.fillStyle = guilty ? palette.conflict : reads ? palette.read : palette.write;
    pen.fillRect(x, y, width, height);
    pen.fillStyle = palette.chosen;
    if (chosen) pen.fillRect(x, y + height - 2, width, 2);
    pen.fillStyle = guilty ? "#fff" : reads ? palette.readInk : palette.writeInk;
    const tail = `[${cell.index}]=${briefText(trace.jsonOf(access))}`;
    // The name gives way before the index and a short value do.
    const room = Math.floor((width - 8) / pen.measureText("0").width) - 2;
    const nameRoom = Math.max(room - tail.length, Math.min(10, room - 8));
    const { name } = trace.run.arrays[cell.array];
    const head = name.length > nameRoom ? `${name.slice(0, nameRoom - 1)}…` : name;
    fitText(pen, `${reads ? "R" : "W"} ${head}${tail}`, x + 4, y + height / 2 + 1, width - 6);
  }
}
