// The arrays' contents after the cursor's tick, with that tick's reads and writes marked.
import { beginDrawing, byId, clamp, counted, element, palette } from "./dom.js";
import { Kind, sameCell } from "./trace.js";
import { exactText, fieldsOf } from "./values.js";

/** @import { Cursor } from "./cursor.js" */
/** @typedef {{fields: string[], fieldsLeftOut: number, labelWidth: number, cellWidth: number, valueWidth: number}} Layout */
/** @import { Cell } from "./trace.js" */

const characterWidth = 7.3;
const mostFields = 16;
const scalarRows = 3;
/** With more arrays alive than this, those that the step leaves alone are folded. */
const mostUnfolded = 5;
const mostListed = 40;
const mostMatrixRows = 16;

export class Arrays {
  #box = byId("arrays");
  /** @type {Map<number, Layout>} */
  #layouts = new Map();
  /** @type {Map<number, number>} A cell of each array that stays in view. */
  #anchors = new Map();
  /** @type {Map<number, boolean>} */
  #unfoldedByUser = new Map();
  /** @type {{tick: number, lowest: number, weights: Map<number, number>}} */
  #used = { tick: -1, lowest: 0, weights: new Map() };

  /** @param {Cursor} cursor */
  constructor(cursor) {
    this.cursor = cursor;
    this.trace = cursor.trace;
    cursor.watch(() => this.#draw(true));
  }

  /** How much the current step, or tick of the control code, uses each array. Writes weigh most. */
  #usedArrays() {
    const { tick, time } = this.cursor.step ?? {
      tick: this.cursor.tick,
      time: 1,
    };
    const [lowest, highest] = this.cursor.step
      ? this.trace.shareOf(this.cursor.step)
      : [-1, Infinity];
    if (this.#used.tick !== tick || this.#used.lowest !== lowest) {
      const [first, end] = this.trace.accessRange(tick, tick + time);
      const { array, kind, processor } = this.trace.accesses;
      const weights = new Map();
      for (let access = first; access < end; access++) {
        if (processor[access] < lowest || processor[access] >= highest) continue;
        const weight = kind[access] === Kind.read ? 1 : end - first;
        weights.set(array[access], (weights.get(array[access]) ?? 0) + weight);
      }
      this.#used = { tick, lowest, weights };
    }
    return this.#used.weights;
  }

  /** @param {boolean} follow Whether to turn each array's page to where this tick's accesses are. */
  #draw(follow) {
    const { trace, cursor } = this;
    byId("arrays-when").textContent =
      `${cursor.tick < trace.end ? `after tick ${cursor.tick}` : "at the end"} · click a cell for its history`;
    const used = this.#usedArrays();
    const alive = [...trace.run.arrays.keys()].filter((array) => trace.isAlive(array, cursor.tick));
    const crowded = alive.length > mostUnfolded;
    const newest = used.size === 0 ? alive.slice(-mostUnfolded) : [];
    const matters = (/** @type {number} */ array) => used.has(array) || newest.includes(array);
    const rank = (/** @type {number} */ array) => used.get(array) ?? Number(matters(array));
    if (crowded) alive.sort((a, b) => rank(b) - rank(a));
    const unlisted = alive.splice(mostListed).length;

    /** @type {Map<number, number[]>} */
    const accessesByArray = new Map(alive.map((array) => [array, []]));
    const [first, end] = trace.accessRange(cursor.tick);
    for (let access = first; access < end; access++) {
      accessesByArray.get(trace.accesses.array[access])?.push(access);
    }
    const width = this.#box.clientWidth - 18;
    /** @type {(() => void)[]} */
    const afterLayout = [];
    const blocks = [...accessesByArray].map(([array, accesses]) => {
      const unfolded =
        this.#unfoldedByUser.get(array) ??
        (!crowded || matters(array) || cursor.cell?.array === array);
      const { name, size } = trace.run.arrays[array];
      const fold = () => {
        this.#unfoldedByUser.set(array, !unfolded);
        this.#draw(false);
      };
      const heading = element(
        "h3",
        {},
        element("button", { className: "name", onclick: fold }, unfolded ? "▾ " : "▸ ", name),
        element("small", {}, counted(size, "cell")),
      );
      const resting = used.size > 0 && !used.has(array);
      const block = element("div", { className: resting ? "array resting" : "array" }, heading);
      block.dataset.name = name;
      block.classList.toggle("folded", !unfolded);
      if (!unfolded) return block;

      const { fields, fieldsLeftOut, labelWidth, cellWidth } = this.#layout(array);
      if (fieldsLeftOut > 0)
        heading.append(
          element("small", {}, `${counted(fieldsLeftOut, "more field")} in a cell's history`),
        );
      const perRow = Math.max(1, Math.floor((width - labelWidth) / cellWidth));
      const { shown_as: meaning, count: columns = 0 } = trace.run.arrays[array];
      if (meaning === "matrix" && columns > 0 && columns <= size && fields.length === 1) {
        block.append(this.#matrix(array, columns, width, accesses, follow));
        return block;
      }
      const perPage = perRow * (fields.length > 1 ? 1 : scalarRows);
      if (follow) this.#follow(array, accesses, perPage);
      const begin = Math.floor((this.#anchors.get(array) ?? 0) / perPage) * perPage;
      const stop = Math.min(size, begin + perPage);
      for (let row = begin; row < stop; row += perRow) {
        block.append(this.#table(array, row, Math.min(stop, row + perRow), accesses));
      }
      block.classList.toggle("wide", size > perRow);
      if (size > perPage) afterLayout.push(this.#addPager(heading, array, begin, stop, accesses));
      return block;
    });
    this.#box.replaceChildren(...blocks);
    if (unlisted > 0) this.#box.append(element("p", { className: "hint" }, `and ${unlisted} more`));
    for (const draw of afterLayout) draw();
    // The array that is written most, or else read most, stays in view.
    const order = [...accessesByArray.keys()];
    const busiest = blocks[order.indexOf(order.toSorted((a, b) => rank(b) - rank(a))[0])];
    if (follow && !cursor.cell && used.size > 0 && busiest) {
      const { offsetTop: top, offsetHeight: height } = busiest;
      const box = this.#box;
      box.scrollTop = Math.min(top, Math.max(box.scrollTop, top + height - box.clientHeight));
    }
  }

  /**
   * As many rows and columns as fit, from where this tick's accesses are.
   * @param {number} array
   * @param {number} columns
   * @param {number} width
   * @param {number[]} accesses
   * @param {boolean} follow
   */
  #matrix(array, columns, width, accesses, follow) {
    const { size } = this.trace.run.arrays[array];
    const cellWidth = Math.max(this.#layout(array).valueWidth, 16);
    const across = clamp(Math.floor((width - 24) / cellWidth), 1, columns);
    if (follow) this.#follow(array, accesses, 1);
    const anchor = this.#anchors.get(array) ?? 0;
    /** @type {(at: number, length: number, count: number) => number[]} */
    const page = (at, length, count) => {
      const first = Math.floor(at / length) * length;
      return Array.from({ length: Math.min(length, count - first) }, (_, i) => first + i);
    };
    const shownColumns = page(anchor % columns, across, columns);
    const heads = shownColumns.map((column) => element("th", { scope: "col" }, String(column)));
    const corner = element("th");
    corner.style.width = "24px";
    for (const head of heads) head.style.width = `${cellWidth}px`;
    const rows = page(Math.floor(anchor / columns), mostMatrixRows, Math.floor(size / columns)).map(
      (row) =>
        element(
          "tr",
          {},
          element("th", { scope: "row" }, String(row)),
          ...shownColumns.map(
            (column) =>
              this.#cell({ array, index: row * columns + column }, [""], accesses).boxes[0],
          ),
        ),
    );
    return element("table", { className: "matrix" }, element("tr", {}, corner, ...heads), ...rows);
  }

  /**
   * A box for each field, and the mark that stands below them.
   * @param {Cell} cell
   * @param {string[]} fields
   * @param {number[]} accesses Some of its array's in this tick, with all of its own.
   */
  #cell(cell, fields, accesses) {
    const { trace, cursor } = this;
    const own = accesses.filter((access) => trace.accesses.index[access] === cell.index);
    const writes = own.filter((access) => trace.accesses.kind[access] !== Kind.read);
    const [marked, verb] = writes.length > 0 ? [writes, "write"] : [own, own.length ? "read" : ""];
    const guilty =
      sameCell(cell, trace.conflict?.cell ?? null) && cursor.tick >= (trace.conflict?.tick ?? 0);
    const className = [
      verb,
      guilty ? "culprit" : "",
      sameCell(cell, cursor.cell) ? "chosen" : "",
    ].join(" ");
    const json = trace.valueAt(cell, cursor.tick);
    const shown = json === undefined ? undefined : fieldsOf(json);
    const blank = trace.run.filtered ? "?" : "·";
    const title = `${trace.cellName(cell)}${json === undefined ? "" : ` = ${exactText(json)}`}`;
    // The page may redraw between the press and the release of a click.
    const onpointerdown = () => cursor.moveTo(cursor.tick, cell);
    return {
      boxes: fields.map((field) =>
        element("td", { className, title, onpointerdown }, shown?.get(field) ?? blank),
      ),
      mark: element("th", { className: verb }, this.#mark(marked, verb)),
    };
  }

  /**
   * @param {number} array
   * @param {number[]} accesses
   * @param {number} perPage
   */
  #follow(array, accesses, perPage) {
    const { index } = this.trace.accesses;
    const page = Math.floor((this.#anchors.get(array) ?? 0) / perPage);
    if (this.cursor.cell?.array === array) {
      this.#anchors.set(array, this.cursor.cell.index);
    } else if (
      accesses.length > 0 &&
      !accesses.some((a) => Math.floor(index[a] / perPage) === page)
    ) {
      this.#anchors.set(array, index[accesses[0]]);
    }
  }

  /**
   * Widths come from the whole run, so that columns stand still while it plays.
   * @param {number} array
   */
  #layout(array) {
    let layout = this.#layouts.get(array);
    if (!layout) {
      const samples = this.trace.sampleValues(array).map(fieldsOf);
      const fields = [...(samples[0]?.keys() ?? [""])].slice(0, mostFields);
      const longest = (/** @type {string[]} */ texts) => Math.max(...texts.map((t) => t.length), 0);
      const texts = samples.flatMap((sample) => fields.map((field) => sample.get(field) ?? ""));
      const characters = longest([...texts, String(this.trace.run.arrays[array].size)]);
      layout = {
        fields,
        fieldsLeftOut: (samples[0]?.size ?? 1) - fields.length,
        labelWidth: Math.min(longest(fields), 28) * 6.1 + 12,
        cellWidth: clamp(characters, 4, 20) * characterWidth + 5,
        valueWidth: Math.min(longest(texts), 20) * characterWidth + 6,
      };
      this.#layouts.set(array, layout);
    }
    return layout;
  }

  /**
   * The cells from `begin` up to `end`, one to a column, with a row for each field.
   * @param {number} array
   * @param {number} begin
   * @param {number} end
   * @param {number[]} accesses The array's, in this tick.
   */
  #table(array, begin, end, accesses) {
    const { trace } = this;
    const { fields, labelWidth, cellWidth } = this.#layout(array);
    const corner = element("th");
    corner.style.width = `${labelWidth}px`;
    const head = element("tr", {}, corner);
    const rows = fields.map((field) => element("tr", {}, element("th", { scope: "row" }, field)));
    const foot = element("tr", { className: "marks" }, element("th"));
    const inView = accesses.filter(
      (a) => trace.accesses.index[a] >= begin && trace.accesses.index[a] < end,
    );
    for (let index = begin; index < end; index++) {
      const { boxes, mark } = this.#cell({ array, index }, fields, inView);
      const number = element("th", { scope: "col" }, String(index));
      number.style.width = `${cellWidth}px`;
      head.append(number);
      boxes.forEach((box, i) => rows[i].append(box));
      foot.append(mark);
    }
    return element("table", {}, head, ...rows, foot);
  }

  /**
   * For example "R p3", or "5×W" for several processors.
   * @param {number[]} accesses
   * @param {string} verb
   */
  #mark(accesses, verb) {
    if (accesses.length === 0) return "";
    const letter = verb === "read" ? "R" : "W";
    if (accesses.length > 1) return `${accesses.length}×${letter}`;
    const processor = this.trace.accesses.processor[accesses[0]];
    return `${letter} ${this.trace.taskOf(accesses[0]) < 0 ? "ctl" : `p${processor}`}`;
  }

  /**
   * Adds buttons to turn the page, and a strip that shows where in the whole array this tick's
   * accesses fall. Returns the function that draws the strip once it has its size.
   * @param {HTMLElement} heading
   * @param {number} array
   * @param {number} begin
   * @param {number} end
   * @param {number[]} accesses
   */
  #addPager(heading, array, begin, end, accesses) {
    const { size } = this.trace.run.arrays[array];
    const show = (/** @type {number} */ index) => {
      this.#anchors.set(array, clamp(Math.floor(index), 0, size - 1));
      this.#draw(false);
    };
    const strip = element("canvas", { title: "The whole array. Click to look there." });
    strip.onpointerdown = (event) => show((event.offsetX / strip.clientWidth) * size);
    heading.append(
      element(
        "button",
        { title: "Earlier cells", disabled: begin === 0, onclick: () => show(begin - 1) },
        "‹",
      ),
      strip,
      element(
        "button",
        { title: "Later cells", disabled: end === size, onclick: () => show(end) },
        "›",
      ),
    );
    return () => {
      const { pen, width, height } = beginDrawing(strip);
      const scale = width / size;
      const drawn = new Set();
      for (const access of accesses) {
        const x = Math.floor(this.trace.accesses.index[access] * scale);
        const reads = this.trace.accesses.kind[access] === Kind.read;
        const key = reads ? x : -1 - x;
        if (drawn.has(key)) continue;
        drawn.add(key);
        pen.fillStyle = reads ? palette.readStrong : palette.writeStrong;
        pen.fillRect(x, reads ? 0 : height / 2, Math.max(scale - 1, 1), height / 2);
      }
      pen.strokeStyle = palette.ink;
      pen.strokeRect(begin * scale + 0.5, 0.5, Math.max((end - begin) * scale - 1, 2), height - 1);
    };
  }
}
