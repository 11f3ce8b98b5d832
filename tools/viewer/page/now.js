// The line under the timeline: the current step, and whom the page follows.
import { byId, counted, percent } from "./dom.js";
import { processorLabel } from "./values.js";

/** @import { Cursor } from "./cursor.js" */
/** @import { Step, Trace } from "./trace.js" */

/**
 * @param {Trace} trace
 * @param {Step} step
 */
export function stepDetails(trace, step) {
  const [first, end] = trace.shareOf(step);
  const busy = percent(step.work / step.time / (end - first));
  const group = step.group
    ? `group ${step.group.number} of “${step.group.fork}”, p${first} to p${end - 1} · `
    : "";
  const cost = step.ended ? `${counted(step.time, "tick")} · ${busy} busy` : "unfinished";
  return `${group}${counted(step.tasks, "task")} · ${cost} · ${step.source}`;
}

/** @param {Cursor} cursor */
export function connectNow(cursor) {
  byId("following").onclick = () => cursor.choose({ processor: null });
  cursor.watch(() => {
    const { trace, tick, processor, step } = cursor;
    byId("following").hidden = processor === null;
    if (processor !== null)
      byId("following").textContent = `Following ${processorLabel(processor)} ✕`;
    const others = trace.stepsAt(tick).length - (step ? 1 : 0);
    const beside = others > 0 ? `beside ${counted(others, "other step")}, ` : "";
    const atEnd = tick === trace.end;
    const between = atEnd ? "End of the trace" : others > 0 ? "In no step" : "Control code";
    const phase = step?.phase ?? trace.phaseAt(tick, processor).name;
    byId("now-step").textContent = step ? `Step ${step.step}: ${step.label}` : between;
    byId("now-detail").textContent = atEnd
      ? ""
      : `${beside}in ${phase}${step ? ` · ${stepDetails(trace, step)}` : ""}`;
  });
}
