// All that the followed processor reads and writes, under the headings of its phases and steps.
import { AccessList } from "./access_list.js";
import { byId, counted, element } from "./dom.js";
import { shortPlace } from "./source.js";
import { choosable, tableOf } from "./widgets.js";

/** @import { Cursor } from "./cursor.js" */
/** @import { Step, Trace } from "./trace.js" */

const logColumns = ["tick", "task", "op", "cell and value"];
/** A shorter pause shows well enough in the column of ticks. */
const fewestIdleTicks = 3;

/** @param {(Node | string)[]} content */
function wideCell(...content) {
  return element("td", { colSpan: logColumns.length }, ...content);
}

/**
 * @param {Trace} trace
 * @param {Step | undefined} step
 */
function stepHeading(trace, step) {
  if (!step) return wideCell(element("strong", {}, "Control code"));
  const excerpt = trace.excerpts.get(step.source);
  const own = Number(step.source.split(":").at(-1));
  const line = excerpt?.text.split("\n")[own - excerpt.firstLine]?.trim() ?? "";
  return wideCell(
    element("strong", {}, `Step ${step.step}: ${step.label}`),
    " ",
    element("small", { title: step.source }, shortPlace(step.source)),
    element("code", { title: line }, line),
  );
}

/** @param {Cursor} cursor */
export function connectLog(cursor) {
  const { trace } = cursor;

  /**
   * One row for the ticks between two accesses, either of which may be absent.
   * @param {number | undefined} before
   * @param {number | undefined} after
   */
  const idleRows = (before = -1, after = -1) => {
    const [first, end] = [(trace.ticks[before] ?? -1) + 1, trace.ticks[after] ?? trace.end];
    if (end - first < fewestIdleTicks) return [];
    const what = trace.run.filtered ? "a recorded access" : "an access";
    const text = `${counted(end - first, "tick")} without ${what}, ${first} to ${end - 1}`;
    const row = list.timedRow(first, end - 1, wideCell(text));
    row.classList.add("idle");
    return [row];
  };

  /** @param {number} access */
  const rowOf = (access) => {
    const [cell, task] = [trace.cellOf(access), trace.taskOf(access)];
    const name = element("button", { title: "Open its history" }, trace.cellName(cell));
    choosable(name, `cell ${access}`, () => cursor.chooseCell(cell));
    return list.accessRow(access, [task < 0 ? "" : String(task)], name, " = ");
  };

  /** @type {AccessList} */
  const list = new AccessList(cursor, byId("log"), (begin, end) => {
    const { log } = cursor;
    const rows = [];
    /** @type {{phase?: string, step?: Step}} */
    let open = {};
    for (let i = begin; i < end; i++) {
      const step = trace.stepOf(log[i]);
      const phase = step?.phase ?? trace.phaseAt(trace.ticks[log[i]], cursor.processor).name;
      rows.push(...idleRows(log[i - 1], log[i]));
      if (phase !== open.phase)
        rows.push(element("tr", { className: "phase" }, wideCell(`Phase ${phase}`)));
      if (phase !== open.phase || step !== open.step)
        rows.push(element("tr", { className: "step" }, stepHeading(trace, step)));
      rows.push(rowOf(log[i]));
      open = { phase, step };
    }
    if (end === log.length) rows.push(...idleRows(log.at(-1), undefined));
    return [tableOf(logColumns, rows)];
  });

  cursor.watch(() => {
    if (cursor.tab === "log") list.show(String(cursor.processor), cursor.log);
  });
}
