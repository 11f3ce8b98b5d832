// A table of accesses in order of time, of which only those near the cursor's tick are on the page.
import { clamp, element } from "./dom.js";
import { provenanceText, writeBehind } from "./provenance.js";
import { exactText } from "./values.js";
import { choosable, refill, reveal } from "./widgets.js";

/** @import { Cursor } from "./cursor.js" */

const rowsAtOnce = 70;

export class AccessList {
  #shown = { subject: "", begin: 0, end: 0 };
  /** @type {{row: HTMLElement, first: number, last: number}[]} */
  #timedRows = [];

  /**
   * @param {Cursor} cursor
   * @param {HTMLElement} box
   * @param {(begin: number, end: number) => HTMLElement[]} contentOf For a range of positions.
   */
  constructor(cursor, box, contentOf) {
    this.cursor = cursor;
    this.box = box;
    this.contentOf = contentOf;
  }

  /**
   * A row that stands for the ticks from `first` to `last`, and leads there.
   * @param {number} first
   * @param {number} last
   * @param {HTMLElement[]} cells
   */
  timedRow(first, last, ...cells) {
    const row = element("tr", {}, ...cells);
    row.onclick = ({ target }) => target instanceof HTMLButtonElement || this.cursor.moveTo(first);
    this.#timedRows.push({ row, first, last });
    return row;
  }

  /**
   * @param {number} access
   * @param {(Node | string)[]} columns Those between the tick and the operation.
   * @param {(Node | string)[]} beforeValue
   */
  accessRow(access, columns, ...beforeValue) {
    const { cursor } = this;
    const { trace } = cursor;
    const [tick, verb] = [trace.ticks[access], trace.verbOf(access)];
    const value = element("span", { className: "value" }, exactText(trace.jsonOf(access)));
    const write = writeBehind(trace, access);
    const origin = element(write === undefined ? "span" : "button", { className: "origin" });
    origin.append(provenanceText(trace, access));
    if (write !== undefined) choosable(origin, `origin ${access}`, () => cursor.showInLog(write));
    const row = this.timedRow(
      tick,
      tick,
      ...[String(tick), ...columns].map((column) => element("td", {}, column)),
      element("td", { className: verb }, verb),
      element("td", {}, ...beforeValue, value, " ", origin),
    );
    row.classList.add("access");
    row.classList.toggle("culprit", cursor.conflict?.culprits.includes(access) ?? false);
    return row;
  }

  /**
   * @param {string} subject Whose accesses they are.
   * @param {Int32Array} accesses
   */
  show(subject, accesses) {
    const { trace, tick } = this.cursor;
    const next = Math.min(trace.countBefore(accesses, tick), accesses.length - 1);
    const shown = this.#shown;
    if (subject !== shown.subject || next < shown.begin || next >= shown.end)
      this.#fill(subject, accesses.length, next);
    this.#markTime();
    const rows = this.#timedRows;
    const from = rows.find(({ last }) => last >= tick) ?? rows.at(-1);
    const to = rows.findLast(({ first }) => first <= tick) ?? from;
    if (from && to) reveal(this.box, to.row, from.row);
  }

  /**
   * @param {string} subject
   * @param {number} count
   * @param {number} middle
   */
  #fill(subject, count, middle) {
    const begin = clamp(middle - rowsAtOnce / 2, 0, count - rowsAtOnce);
    const end = Math.min(count, begin + rowsAtOnce);
    /** @type {(left: number, word: string, to: number) => HTMLElement[]} */
    const more = (left, word, to) => {
      const turn = () => {
        this.#fill(subject, count, to);
        this.#markTime();
        reveal(this.box, this.box.querySelectorAll(".access")[to - this.#shown.begin]);
      };
      return left > 0 ? [choosable(element("button", {}, `${left} ${word}`), word, turn)] : [];
    };
    this.#shown = { subject, begin, end };
    this.#timedRows = [];
    refill(
      this.box,
      ...more(begin, "earlier", begin - 1),
      ...this.contentOf(begin, end),
      ...more(count - end, "later", end),
    );
  }

  #markTime() {
    const { tick } = this.cursor;
    for (const { row, first, last } of this.#timedRows) {
      row.classList.toggle("current", first <= tick && tick <= last);
      row.classList.toggle("future", first > tick);
    }
  }
}
