// Who wrote and read the chosen cell, and when. A click on a row goes there.
import { byId, clamp, counted, element } from "./dom.js";
import { Kind } from "./trace.js";
import { exactText } from "./values.js";

/** @import { Cursor } from "./cursor.js" */
/** @import { Cell } from "./trace.js" */

const rowsAtOnce = 100;

/**
 * @param {Cursor} cursor
 * @param {number} access
 */
function historyRow(cursor, access) {
  const { trace } = cursor;
  const tick = trace.ticks[access];
  const kind = trace.accesses.kind[access];
  const verb = kind === Kind.read ? "read" : "write";
  const processor = trace.accesses.processor[access];
  const step = trace.stepAt(tick, processor);
  const row = element(
    "tr",
    {
      title: step ? `${step.label}, task ${trace.taskOf(access)}, at ${step.source}` : "",
      onpointerdown: () => cursor.moveTo(tick),
    },
    element("td", {}, String(tick)),
    element("td", {}, step ? String(step.step) : ""),
    element("td", {}, trace.taskOf(access) < 0 ? "control" : `p${processor}`),
    element("td", { className: verb }, kind === Kind.lostWrite ? "lost" : verb),
    element("td", {}, exactText(trace.jsonOf(access))),
  );
  row.classList.toggle("current", tick === cursor.tick);
  row.classList.toggle("future", tick > cursor.tick);
  row.classList.toggle("lost", kind === Kind.lostWrite);
  row.classList.toggle("culprit", trace.conflict?.culprits.includes(access) ?? false);
  return row;
}

/** @param {Cursor} cursor */
export function connectHistory(cursor) {
  const { trace } = cursor;
  const box = byId("history");

  /**
   * @param {Cell} cell
   * @param {number} middle A position in the cell's history that is to be in view.
   */
  const show = (cell, middle) => {
    const history = trace.history(cell);
    const begin = clamp(middle - rowsAtOnce / 2, 0, history.length - rowsAtOnce);
    const end = Math.min(history.length, begin + rowsAtOnce);
    const rows = Array.from({ length: end - begin }, (_, i) =>
      historyRow(cursor, history.at(begin + i)),
    );
    const titles = ["tick", "step", "by", "op", "value"].map((title) => element("th", {}, title));
    /** @type {(count: number, word: string, to: number) => HTMLElement[]} */
    const more = (count, word, to) =>
      count > 0 ? [element("button", { onclick: () => show(cell, to) }, `${count} ${word}`)] : [];
    const initial = trace.initialValue(cell);
    const { loaded, created } = trace.run.arrays[cell.array];
    const origin = `${loaded ? "Loaded" : "Allocated"} at tick ${created}`;
    box.replaceChildren(
      element(
        "p",
        { className: "hint" },
        `${origin}${initial ? ` with ${exactText(initial)}` : ""}.`,
      ),
      ...more(begin, "earlier", begin - 1),
      element(
        "table",
        {},
        element("thead", {}, element("tr", {}, ...titles)),
        element("tbody", {}, ...rows),
      ),
      ...more(history.length - end, "later", end),
    );
    byId("history-cell").textContent =
      `${trace.cellName(cell)}, ${counted(history.length, "access", "accesses")}`;
    const inView = rows[Math.min(middle, end - 1) - begin]?.getBoundingClientRect();
    const frame = box.getBoundingClientRect();
    if (inView && (inView.top < frame.top || inView.bottom > frame.bottom)) {
      box.scrollTop += inView.top - frame.top - frame.height / 3;
    }
  };

  cursor.watch(() => {
    const { cell, tick } = cursor;
    byId("history-panel").hidden = cell === null;
    if (cell) show(cell, trace.history(cell).before(tick));
  });
}
