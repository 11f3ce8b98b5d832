// The arrays' contents after the cursor's tick, with that tick's reads and writes marked.
import { ArrayTable } from "./array_table.js";
import { byId, counted, element } from "./dom.js";
import { lossNotes } from "./provenance.js";
import { Kind } from "./trace.js";
import { choosable, refill } from "./widgets.js";

/** @import { Cursor } from "./cursor.js" */

/** With more arrays alive than this, those that the step leaves alone are folded. */
const mostUnfolded = 5;
/** So are the least used ones once this many values are shown, which fill several screens. */
const mostValues = 400;
const mostListed = 40;

export class Arrays {
  #box = byId("arrays");
  /** @type {Map<number, ArrayTable>} */
  #tables = new Map();
  /** @type {Map<number, boolean>} */
  #unfoldedByUser = new Map();
  /** @type {{tick: number, lowest: number, weights: Map<number, number>}} */
  #used = { tick: -1, lowest: 0, weights: new Map() };
  /** @type {HTMLElement | undefined} */
  #pinnedBlock;
  /** @type {HTMLElement | undefined} */
  #busiestBlock;

  /** @param {Cursor} cursor */
  constructor(cursor) {
    this.cursor = cursor;
    this.trace = cursor.trace;
    /** The input that the program changes in place, or −1. It stays in view throughout. */
    this.pinned = this.trace.run.arrays.findIndex(
      ({ loaded, created }, array) => loaded && this.trace.settledAt(array) > created,
    );
    let shown = "";
    cursor.watch(() => {
      const view = JSON.stringify([
        cursor.tick,
        cursor.step?.step,
        cursor.cell,
        this.#box.clientWidth,
      ]);
      if (view !== shown) this.#draw(true);
      shown = view;
      this.#bringIntoView();
    });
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
    const matters = (/** @type {number} */ array) =>
      used.has(array) || newest.includes(array) || array === this.pinned;
    const rank = (/** @type {number} */ array) => used.get(array) ?? Number(matters(array));
    if (crowded) alive.sort((a, b) => rank(b) - rank(a));
    alive.sort((a, b) => Number(b === this.pinned) - Number(a === this.pinned));
    const unlisted = alive.splice(mostListed).length;

    /** @type {Map<number, number[]>} */
    const accessesByArray = new Map(alive.map((array) => [array, []]));
    const [first, end] = trace.accessRange(cursor.tick);
    for (let access = first; access < end; access++) {
      accessesByArray.get(trace.accesses.array[access])?.push(access);
    }
    const width = this.#box.clientWidth - 18;
    let values = 0;
    const blocks = [...accessesByArray].map(([array, accesses]) => {
      const unfolded =
        this.#unfoldedByUser.get(array) ??
        (!crowded || (matters(array) && values < mostValues) || cursor.cell?.array === array);
      const block = element("div", { className: "array" }, this.#heading(array, unfolded));
      block.dataset.name = trace.run.arrays[array].name;
      block.classList.toggle("resting", used.size > 0 && !used.has(array));
      block.classList.toggle("folded", !unfolded);
      if (unfolded) this.#tableOf(array).fill(block, width, accesses, follow);
      values += block.querySelectorAll("td").length;
      const notes = lossNotes(trace, accesses);
      if (notes.length > 0) block.classList.add("wide");
      block.append(...notes);
      return block;
    });
    refill(this.#box, ...blocks);
    if (unlisted > 0) this.#box.append(element("p", { className: "hint" }, `and ${unlisted} more`));
    for (const array of alive) this.#tables.get(array)?.drawStrip();
    this.#pinnedBlock = blocks[alive.indexOf(this.pinned)];
    const busiest = alive.toSorted((a, b) => rank(b) - rank(a))[0];
    this.#busiestBlock = used.size > 0 ? blocks[alive.indexOf(busiest)] : undefined;
    this.#pin();
  }

  #pin() {
    const block = this.#pinnedBlock;
    block?.classList.toggle("pinned", block.offsetHeight <= this.#box.clientHeight / 2);
  }

  /** The chosen cell, or else the array that is written most, or else read most. */
  #bringIntoView() {
    this.#pin();
    const chosen = this.#box.querySelector(".chosen");
    if (chosen) this.#scrollTo(chosen.closest(".array"), chosen.closest(".cells"), chosen);
    else this.#scrollTo(this.#busiestBlock);
  }

  /**
   * Brings each in turn into the view below the pinned array.
   * @param {(Element | null | undefined)[]} targets
   */
  #scrollTo(...targets) {
    const box = this.#box;
    const covered = box.querySelector(".pinned")?.clientHeight ?? 0;
    const frame = box.getBoundingClientRect();
    for (const target of targets) {
      if (!target || target.closest(".pinned")) continue;
      const { top, bottom } = target.getBoundingClientRect();
      box.scrollTop += Math.min(top - frame.top - covered, Math.max(0, bottom - frame.bottom));
    }
  }

  /**
   * @param {number} array
   * @param {boolean} unfolded
   */
  #heading(array, unfolded) {
    const { name, size } = this.trace.run.arrays[array];
    const button = element("button", { className: "name" }, unfolded ? "▾ " : "▸ ", name);
    choosable(button, `name ${array}`, () => {
      this.#unfoldedByUser.set(array, !unfolded);
      this.#draw(false);
    });
    return element("h3", {}, button, element("small", {}, counted(size, "cell")));
  }

  /** @param {number} array */
  #tableOf(array) {
    const table =
      this.#tables.get(array) ?? new ArrayTable(this.cursor, array, () => this.#draw(false));
    this.#tables.set(array, table);
    return table;
  }
}
