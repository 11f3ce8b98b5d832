// The tree of phases with their costs. Phases of one name share a row, as in `lockstep trace`.
import { byId, countFormat, element, percent } from "./dom.js";
import { reveal, tableOf } from "./widgets.js";

/** @import { Cursor } from "./cursor.js" */
/** @import { Phase, Trace } from "./trace.js" */
/**
 * `time` and `work` include the phases within. `capacity` is the work if no processor ever waited.
 * @typedef {{title: string, openings: Phase[], time: number, work: number, capacity: number,
 *   within: Map<string, PhaseNode>}} PhaseNode
 */

/**
 * @param {string} title
 * @returns {PhaseNode}
 */
function emptyNode(title) {
  return { title, openings: [], time: 0, work: 0, capacity: 0, within: new Map() };
}

/** @param {Trace} trace */
function phaseTree(trace) {
  const open = [emptyNode("whole run")];
  for (const phase of trace.run.phases) {
    if (phase.depth > 0) {
      open.length = phase.depth;
      const { within, openings } = open[phase.depth - 1];
      const name = phase.name.slice(phase.depth > 1 ? `${openings[0].name} / `.length : 0);
      const title = phase.simulated ? name : `◆ ${name}`;
      open.push(within.get(title) ?? emptyNode(title));
      within.set(title, open[phase.depth]);
    }
    const [first, end] = trace.shareOf(phase);
    open[phase.depth].openings.push(phase);
    open[phase.depth].capacity += (phase.end - phase.begin) * (end - first);
    for (const node of open) {
      node.time += phase.time;
      node.work += phase.work;
    }
  }
  return open[0];
}

class PhaseTable {
  /** @type {Map<PhaseNode, HTMLElement>} */
  #rows = new Map();
  /** @type {Set<PhaseNode>} */
  #folded = new Set();

  /**
   * @param {Cursor} cursor
   * @param {(phase: Phase) => void} magnify
   */
  constructor(cursor, magnify) {
    this.cursor = cursor;
    this.magnify = magnify;
    this.root = phaseTree(cursor.trace);
    this.#addRows(this.root);
    const titles = ["phase", "times", "ticks", "work", "busy"];
    byId("phases").replaceChildren(tableOf(titles, [...this.#rows.values()]));
  }

  /** @param {PhaseNode} node */
  #addRows(node) {
    const { title, openings, time, work, capacity, within } = node;
    const fold = element("button", { className: "fold", ariaLabel: `Fold ${title}` }, "▾");
    fold.style.visibility = within.size > 0 ? "" : "hidden";
    fold.onclick = (event) => {
      event.stopPropagation();
      if (!this.#folded.delete(node)) this.#folded.add(node);
      fold.textContent = this.#folded.has(node) ? "▸" : "▾";
      this.#hideFolded(this.root, false);
    };
    const name = element("td", {}, fold, element("button", { className: "name" }, title));
    name.style.paddingLeft = `${Math.min(openings[0].depth, 10) * 12}px`;
    const counts = [openings.length, time, work].map(countFormat.format);
    const figures = [...counts, capacity > 0 ? percent(work / capacity) : ""];
    const row = element("tr", {}, name, ...figures.map((figure) => element("td", {}, figure)));
    row.title = openings[0].simulated ? "" : "A host phase, which is not simulated";
    row.onclick = () => this.#visit(node);
    this.#rows.set(node, row);
    for (const inner of within.values()) this.#addRows(inner);
  }

  /**
   * @param {PhaseNode} node
   * @param {boolean} hidden
   */
  #hideFolded(node, hidden) {
    this.#rows.get(node)?.toggleAttribute("hidden", hidden);
    for (const inner of node.within.values())
      this.#hideFolded(inner, hidden || this.#folded.has(node));
  }

  /**
   * Goes to a phase's first opening, or from the start of one to the next.
   * @param {PhaseNode} node
   */
  #visit({ openings }) {
    const { cursor } = this;
    const own = cursor.followed(openings);
    const inTime = (own.length > 0 ? own : openings).toSorted((a, b) => a.begin - b.begin);
    const here = inTime.findLastIndex(({ begin }) => begin === cursor.tick);
    const phase = inTime[(here + 1) % inTime.length];
    this.magnify(phase);
    cursor.moveTo(phase.begin);
  }

  markCurrent() {
    const { trace, tick, processor } = this.cursor;
    const current = trace.phaseAt(tick, processor);
    for (const [{ openings }, row] of this.#rows) {
      const isCurrent = openings.includes(current);
      row.classList.toggle("current", isCurrent);
      if (isCurrent && !row.hidden) reveal(byId("phases"), row);
    }
  }
}

/**
 * @param {Cursor} cursor
 * @param {(phase: Phase) => void} magnify Is told of the phase that the user goes to.
 */
export function connectPhases(cursor, magnify) {
  /** @type {PhaseTable | undefined} */
  let table;
  cursor.watch(() => {
    if (cursor.tab === "phases") (table ??= new PhaseTable(cursor, magnify)).markCurrent();
  });
}
