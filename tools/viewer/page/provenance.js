// Which write made the value that a read got, and which write prevailed over a lost one.
import { counted, element } from "./dom.js";
import { Kind } from "./trace.js";
import { briefText } from "./values.js";

/** @import { Trace } from "./trace.js" */

const mostLossesTold = 2;

/**
 * The write behind a read or a lost write, if the trace holds it.
 * @param {Trace} trace
 * @param {number} access
 */
export function writeBehind(trace, access) {
  const { kind, value } = trace.accesses;
  const cell = trace.cellOf(access);
  if (kind[access] === Kind.read) {
    const write = trace.lastWriteBefore(cell, trace.ticks[access]);
    return write !== undefined && value[write] === value[access] ? write : undefined;
  }
  const step = trace.stepOf(access);
  if (kind[access] === Kind.write || !step) return undefined;
  // The winner may come at any tick of the step.
  const write = trace.lastWriteBefore(cell, step.tick + step.time);
  return write !== undefined && trace.ticks[write] >= step.tick ? write : undefined;
}

/**
 * For example "from p3 at tick 17", "from the input" or "lost to p8 at tick 21". Empty for a write
 * that took effect.
 * @param {Trace} trace
 * @param {number} access
 */
export function provenanceText(trace, access) {
  const kind = trace.accesses.kind[access];
  if (kind === Kind.write) return "";
  const relation = kind === Kind.read ? "from" : "lost to";
  // A filter may hide the write that really counts.
  const doubt = trace.run.filtered ? ", as far as recorded" : "";
  const write = writeBehind(trace, access);
  if (write !== undefined)
    return `${relation} ${trace.authorOf(write)} at tick ${trace.ticks[write]}${doubt}`;
  const isInput =
    kind === Kind.read && trace.initialValue(trace.cellOf(access)) === trace.jsonOf(access);
  return isInput ? `from the input${doubt}` : `${relation} a write that is not recorded`;
}

/**
 * A note that names the losers and the winners among some accesses, if any is lost.
 * @param {Trace} trace
 * @param {number[]} accesses
 */
export function lossNotes(trace, accesses) {
  const lost = accesses.filter((access) => trace.accesses.kind[access] === Kind.lostWrite);
  if (lost.length === 0) return [];
  const told = lost.slice(0, mostLossesTold).map((access) => {
    const value = briefText(trace.jsonOf(access));
    const write = `${trace.authorOf(access)}'s ${value} for ${trace.cellName(trace.cellOf(access))}`;
    return `${write} ${provenanceText(trace, access)}.`;
  });
  const rest = lost.length - told.length;
  if (rest > 0) told.push(`${counted(rest, "more write")} lost.`);
  return [element("p", { className: "losses" }, `✕ ${told.join(" ")}`)];
}
