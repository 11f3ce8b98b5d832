// Who wrote and read the chosen cell, and when.
import { AccessList } from "./access_list.js";
import { byId, element } from "./dom.js";
import { sameCell } from "./trace.js";
import { exactText } from "./values.js";
import { choosable, tableOf } from "./widgets.js";

/** @import { Cursor } from "./cursor.js" */
/** @import { Cell, Trace } from "./trace.js" */

/**
 * @param {Trace} trace
 * @param {Cell} cell
 */
function beginningOf(trace, cell) {
  const initial = trace.initialValue(cell);
  const { loaded, created } = trace.run.arrays[cell.array];
  const value = initial ? ` with ${exactText(initial)}` : "";
  return `${loaded ? "Loaded" : "Allocated"} at tick ${created}${value}.`;
}

/** @param {Cursor} cursor */
export function connectHistory(cursor) {
  const { trace, conflict } = cursor;

  /** @param {number} access */
  const rowOf = (access) => {
    const step = trace.stepOf(access);
    const author = element("button", { title: "Open its log" }, trace.authorOf(access));
    choosable(author, `author ${access}`, () => cursor.showInLog(access));
    const row = list.accessRow(access, [String(step?.step ?? ""), author]);
    if (step) row.title = `${step.label}, task ${trace.taskOf(access)}, at ${step.source}`;
    return row;
  };

  /** @type {AccessList} */
  const list = new AccessList(cursor, byId("history"), (begin, end) => {
    const { cell, history } = cursor;
    if (!cell) return [];
    // Both culprits are listed, however much lies between them.
    const culprits = conflict && sameCell(cell, conflict.cell) ? conflict.culprits : [];
    const accesses = [...new Set([...history.subarray(begin, end), ...culprits])];
    return [
      element("p", { className: "hint" }, beginningOf(trace, cell)),
      tableOf(["tick", "step", "by", "op", "value"], accesses.sort((a, b) => a - b).map(rowOf)),
    ];
  });

  cursor.watch(() => {
    if (cursor.cell && cursor.tab === "history")
      list.show(trace.cellName(cursor.cell), cursor.history);
  });
}
