// Where in the trace its conflict lies, and the sentence that tells of it.
import { Kind, sameCell } from "./trace.js";
import { processorName } from "./values.js";

/** @import { Cell, Conflict, Trace } from "./trace.js" */
/** @typedef {{cell: Cell | null, tick: number, culprits: number[]}} ConflictPlace */

/**
 * The cell, the tick and the accesses of the conflict, as far as the trace holds them.
 * @param {Trace} trace
 * @returns {ConflictPlace | null}
 */
export function locateConflict(trace) {
  const { conflict, arrays, steps } = trace.run;
  if (!conflict) return null;
  const array = arrays.findIndex(({ name }) => name === conflict.array);
  const inRange = array >= 0 && conflict.index < arrays[array].size;
  const cell = inRange ? { array, index: conflict.index } : null;
  if (conflict.fork && cell) return locateInGroups(trace, conflict, cell);
  const step = conflict.source ? steps.at(conflict.step) : undefined;
  /** @type {Map<number, number>} */
  const accessOfParty = new Map();
  const [first, end] = trace.accessRange(step?.tick ?? Infinity, Infinity);
  let tick = step?.tick ?? trace.end;
  for (let access = first; access < end; access++) {
    const party = conflict.tasks.indexOf(trace.taskOf(access));
    if (party < 0 || trace.accesses.processor[access] !== conflict.processors[party]) continue;
    const verb = trace.accesses.kind[access] === Kind.read ? "read" : "write";
    const collides = sameCell(trace.cellOf(access), cell) && verb === conflict.operations[party];
    if (collides) accessOfParty.set(party, access);
    // An access that is wrong by itself has no record, so its task's last one stands for it.
    if (collides || conflict.tasks[0] === conflict.tasks[1]) tick = trace.ticks[access];
  }
  return { cell, tick, culprits: [...accessOfParty.values()] };
}

/**
 * @param {Trace} trace
 * @param {Conflict} conflict
 * @param {Cell} cell
 */
function locateInGroups(trace, { processors, tasks, operations, fork }, cell) {
  const culprits = [0, 1].flatMap(
    (party) =>
      trace
        .history(cell)
        .findLast(
          (access) =>
            trace.accesses.processor[access] === processors[party] &&
            trace.taskOf(access) === tasks[party] &&
            (trace.accesses.kind[access] === Kind.read) === (operations[party] === "read") &&
            (tasks[party] < 0 || trace.stepOf(access)?.step === fork?.steps[party]),
        ) ?? [],
  );
  return { cell, culprits, tick: trace.ticks[Math.max(...culprits)] ?? trace.end };
}

/** @param {Conflict} conflict */
export function conflictSentence(conflict) {
  const { kind, step, label, source, processors, tasks, operations } = conflict;
  const { fork } = conflict;
  const namesTasks = tasks.some((task, i) => task >= 0 && task !== processors[i]);
  const [first, second] = processors.map((processor, i) => {
    const task = namesTasks && tasks[i] >= 0 ? ` (task ${tasks[i]})` : "";
    const group = fork ? ` of group ${fork.groups[i]}` : "";
    return processorName(tasks[i] < 0 ? -1 : processor) + task + group;
  });
  const cell = `${conflict.array}[${conflict.index}]`;
  const inStep = source ? `in step ${step}, “${label}”, at ${source}` : `before step ${step}`;
  const where = fork ? `before the join of “${fork.label}”, at ${fork.source}` : inStep;
  const fault = kind === "out-of-range" ? "is out of range" : "was never written";
  let what = `${first} ${operations[0]}s ${cell} and ${second} ${operations[1]}s it`;
  if (operations[0] === operations[1])
    what = `${first} and ${second} both ${operations[0]} ${cell}`;
  if (!fork && tasks[0] === tasks[1]) what = `${first} ${operations[0]}s ${cell}, which ${fault},`;
  return `${kind} conflict: ${what} ${where}. ${conflict.hint ?? ""}`.trim();
}
