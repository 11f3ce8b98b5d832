// The cells of one array, a page at a time.
import { beginDrawing, clamp, counted, element, palette } from "./dom.js";
import { accessLooks } from "./grid_entry.js";
import { provenanceText } from "./provenance.js";
import { Kind, sameCell } from "./trace.js";
import { exactText, fieldsOf } from "./values.js";
import { choosable } from "./widgets.js";

/** @import { Cursor } from "./cursor.js" */

const characterWidth = 7.3;
const mostFields = 16;
const mostMatrixRows = 16;
/** A page is about this many lines high, or else one row of cells. */
const linesOnPage = 9;
/** Cells shrink at most to this share of their width, if all or sixteen of them then fit in a row. */
const tightestFit = 0.8;

export class ArrayTable {
  /** A cell that stays in view. */
  #anchor = 0;
  /** @type {Map<number, number[]>} */
  #marks = new Map();
  /** @type {(() => void) | undefined} */
  #pendingStrip;

  /**
   * @param {Cursor} cursor
   * @param {number} array
   * @param {() => void} redraw
   */
  constructor(cursor, array, redraw) {
    this.cursor = cursor;
    this.trace = cursor.trace;
    this.array = array;
    this.redraw = redraw;
    this.size = this.trace.run.arrays[array].size;
    // Widths come from the whole run, so that columns stand still while it plays.
    const samples = this.trace.sampleValues(array).map(fieldsOf);
    const fields = [...(samples[0]?.keys() ?? [""])].slice(0, mostFields);
    const longest = (/** @type {string[]} */ texts) => Math.max(...texts.map((t) => t.length), 0);
    const texts = samples.flatMap((sample) => fields.map((field) => sample.get(field) ?? ""));
    this.fields = fields;
    this.fieldsLeftOut = (samples[0]?.size ?? 1) - fields.length;
    this.labelWidth = Math.min(longest(fields), 28) * 6.1 + 12;
    this.cellWidth = clamp(longest([...texts, String(this.size)]), 4, 20) * characterWidth + 5;
    this.valueWidth = Math.min(longest(texts), 20) * characterWidth + 6;
  }

  /**
   * @param {HTMLElement} block Has its heading already.
   * @param {number} width
   * @param {number[]} accesses The array's, in this tick.
   * @param {boolean} follow Whether to turn the page to where they are.
   */
  fill(block, width, accesses, follow) {
    const { fields, size } = this;
    const heading = block.children[0];
    this.#marks = this.trace.marksByIndex(accesses);
    if (this.fieldsLeftOut > 0) {
      const note = `${counted(this.fieldsLeftOut, "more field")} in a cell's history`;
      heading.append(element("small", {}, note));
    }
    const { shown_as: meaning, count: columns = 0 } = this.trace.run.arrays[this.array];
    if (meaning === "matrix" && columns > 0 && columns <= size && fields.length === 1) {
      if (follow) this.#follow(accesses, 1);
      return block.append(this.#matrix(columns, width));
    }
    const fitting = (width - this.labelWidth) / this.cellWidth;
    const squeezed = [size, 16].find((count) => fitting >= tightestFit * count) ?? 1;
    const perRow = Math.max(squeezed, Math.floor(fitting), 1);
    const perPage = perRow * Math.max(1, Math.floor(linesOnPage / (fields.length + 2)));
    if (follow) this.#follow(accesses, perPage);
    const begin = Math.floor(this.#anchor / perPage) * perPage;
    const end = Math.min(size, begin + perPage);
    const scale = clamp(fitting / perRow, tightestFit, 1);
    for (let row = begin; row < end; row += perRow) {
      block.append(this.#row(row, Math.min(end, row + perRow), scale));
    }
    block.classList.toggle("wide", size > perRow);
    if (size > perPage) heading.append(...this.#pager(begin, end, accesses));
  }

  /** To be called once the block is on the page, and its strip has a size. */
  drawStrip() {
    this.#pendingStrip?.();
    this.#pendingStrip = undefined;
  }

  /**
   * @param {number[]} accesses
   * @param {number} perPage
   */
  #follow(accesses, perPage) {
    const { index, processor } = this.trace.accesses;
    const { cell } = this.cursor;
    const own = accesses.filter((access) => processor[access] === this.cursor.processor);
    const wanted = own.length > 0 ? own : accesses;
    const page = Math.floor(this.#anchor / perPage);
    if (cell?.array === this.array) this.#anchor = cell.index;
    else if (wanted.length > 0 && !wanted.some((a) => Math.floor(index[a] / perPage) === page))
      this.#anchor = index[wanted[0]];
  }

  /**
   * As many rows and columns as fit around the anchor.
   * @param {number} columns
   * @param {number} width
   */
  #matrix(columns, width) {
    const cellWidth = Math.max(this.valueWidth, 16);
    const across = clamp(Math.floor((width - 24) / cellWidth), 1, columns);
    /** @type {(at: number, length: number, count: number) => number[]} */
    const page = (at, length, count) => {
      const first = Math.floor(at / length) * length;
      return Array.from({ length: Math.min(length, count - first) }, (_, i) => first + i);
    };
    const shownColumns = page(this.#anchor % columns, across, columns);
    const heads = shownColumns.map((column) => element("th", { scope: "col" }, String(column)));
    const corner = element("th");
    corner.style.width = "24px";
    for (const head of heads) head.style.width = `${cellWidth}px`;
    const rowCount = Math.floor(this.size / columns);
    const rows = page(Math.floor(this.#anchor / columns), mostMatrixRows, rowCount).map((row) =>
      element(
        "tr",
        {},
        element("th", { scope: "row" }, String(row)),
        ...shownColumns.flatMap((column) => this.#boxes(row * columns + column)),
      ),
    );
    return element("table", { className: "matrix" }, element("tr", {}, corner, ...heads), ...rows);
  }

  /**
   * The cells from `begin` up to `end`, one to a column, with a line for each field.
   * @param {number} begin
   * @param {number} end
   * @param {number} scale
   */
  #row(begin, end, scale) {
    const corner = element("th");
    corner.style.width = `${this.labelWidth}px`;
    const head = element("tr", {}, corner);
    const lines = this.fields.map((name) =>
      element("tr", {}, element("th", { scope: "row" }, name)),
    );
    const foot = element("tr", { className: "marks" }, element("th"));
    for (let index = begin; index < end; index++) {
      const number = element("th", { scope: "col" }, String(index));
      number.style.width = `${this.cellWidth * scale}px`;
      head.append(number);
      this.#boxes(index).forEach((box, i) => lines[i].append(box));
      foot.append(this.#mark(index));
    }
    const table = element("table", {}, head, ...lines, foot);
    // With a size of its own, a row that is scrolled away need not be laid out.
    const row = element("div", { className: "cells" }, table);
    row.style.width = `${this.labelWidth + (end - begin) * this.cellWidth * scale + 1}px`;
    row.style.setProperty("--fields", String(lines.length));
    row.style.setProperty("--scale", String(scale));
    return row;
  }

  /**
   * A cell's box for each field.
   * @param {number} index
   */
  #boxes(index) {
    const { trace, cursor } = this;
    const cell = { array: this.array, index };
    const [access] = this.#marks.get(index) ?? [];
    const verb = access === undefined ? "" : trace.verbOf(access);
    const { conflict } = cursor;
    const guilty = conflict && sameCell(cell, conflict.cell) && cursor.tick >= conflict.tick;
    const className = `${verb} ${guilty ? "culprit" : ""} ${sameCell(cell, cursor.cell) ? "chosen" : ""}`;
    const json = trace.valueAt(cell, cursor.tick);
    const shown = json === undefined ? undefined : fieldsOf(json);
    const blank = trace.run.filtered ? "?" : "·";
    const value = json === undefined ? "" : ` = ${exactText(json)}`;
    const loss =
      verb === "lost" ? `\n${trace.authorOf(access)} ${provenanceText(trace, access)}` : "";
    const title = trace.cellName(cell) + value + loss;
    return this.fields.map((field, i) => {
      const box = element("td", { className, title }, shown?.get(field) ?? blank);
      choosable(box, `${this.array} ${index} ${i}`, () => cursor.chooseCell(cell));
      if (i > 0) box.tabIndex = -1;
      return box;
    });
  }

  /**
   * For example "R p3", or "5×W" for several processors.
   * @param {number} index
   */
  #mark(index) {
    const { trace } = this;
    const accesses = this.#marks.get(index);
    if (!accesses) return element("th");
    const { letter } = accessLooks[trace.accesses.kind[accesses[0]]];
    const author = trace.authorOf(accesses[0]).replace("control", "ctl");
    const text = accesses.length > 1 ? `${accesses.length}×${letter}` : `${letter} ${author}`;
    return element("th", { className: trace.verbOf(accesses[0]) }, text);
  }

  /**
   * Buttons to turn the page, and a strip that shows where in the whole array this tick's accesses
   * fall.
   * @param {number} begin
   * @param {number} end
   * @param {number[]} accesses
   */
  #pager(begin, end, accesses) {
    const { size } = this;
    const show = (/** @type {number} */ index) => {
      this.#anchor = clamp(Math.floor(index), 0, size - 1);
      this.redraw();
    };
    /** @type {(symbol: string, title: string, to: number) => HTMLElement} */
    const turn = (symbol, title, to) => {
      const button = element("button", { title, disabled: to < 0 || to >= size }, symbol);
      return choosable(button, `${this.array} ${symbol}`, () => show(to));
    };
    const strip = element("canvas", { title: "The whole array. Click to look there." });
    strip.onpointerdown = (event) => show((event.offsetX / strip.clientWidth) * size);
    this.#pendingStrip = () => {
      const { pen, width, height } = beginDrawing(strip);
      const scale = width / size;
      const drawn = new Set();
      for (const access of accesses) {
        const x = Math.floor(this.trace.accesses.index[access] * scale);
        const kind = this.trace.accesses.kind[access];
        const key = x * accessLooks.length + kind;
        if (drawn.has(key)) continue;
        drawn.add(key);
        pen.fillStyle = accessLooks[kind].strong;
        pen.fillRect(x, kind === Kind.read ? 0 : height / 2, Math.max(scale - 1, 1), height / 2);
      }
      pen.strokeStyle = palette.ink;
      pen.strokeRect(begin * scale + 0.5, 0.5, Math.max((end - begin) * scale - 1, 2), height - 1);
    };
    return [turn("‹", "Earlier cells", begin - 1), strip, turn("›", "Later cells", end)];
  }
}
