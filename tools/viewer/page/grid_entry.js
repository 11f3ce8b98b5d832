// One access in the grid of processors against ticks.
import { fitText, palette } from "./dom.js";
import { provenanceText, writeBehind } from "./provenance.js";
import { Kind, sameCell } from "./trace.js";
import { briefText, exactText, processorName } from "./values.js";

/** @import { Cursor } from "./cursor.js" */
/** @import { Trace } from "./trace.js" */

/** By `Kind`. */
export const accessLooks = [
  { letter: "R", paper: palette.read, ink: palette.readInk, strong: palette.readStrong },
  { letter: "W", paper: palette.write, ink: palette.writeInk, strong: palette.writeStrong },
  { letter: "✕", paper: palette.lost, ink: palette.lostInk, strong: palette.lostInk },
];

/**
 * @param {Trace} trace
 * @param {number} access
 */
export function accessSentence(trace, access) {
  const who = processorName(trace.taskOf(access) < 0 ? -1 : trace.accesses.processor[access]);
  const verb = trace.accesses.kind[access] === Kind.read ? "reads" : "writes";
  const what = `${trace.cellName(trace.cellOf(access))} = ${exactText(trace.jsonOf(access))}`;
  const provenance = provenanceText(trace, access);
  return `Tick ${trace.ticks[access]}: ${who} ${verb} ${what}${provenance && `, ${provenance}`}`;
}

/**
 * @param {Trace} trace
 * @param {number} access
 * @param {number} room In characters.
 */
function entryText(trace, access, room) {
  const { array, index } = trace.cellOf(access);
  const value = briefText(trace.jsonOf(access));
  const tail = `[${index}]=${value}`;
  if (trace.accesses.kind[access] === Kind.lostWrite) {
    const winner = writeBehind(trace, access);
    const fate = winner === undefined ? "lost" : `lost to ${trace.authorOf(winner)}`;
    return [`${tail} ${fate}`, `${value} ${fate}`].find((text) => text.length <= room) ?? fate;
  }
  // The name gives way before the index and a short value do.
  const nameRoom = Math.max(room - tail.length, Math.min(10, room - 8));
  const { name } = trace.run.arrays[array];
  return (name.length > nameRoom ? `${name.slice(0, nameRoom - 1)}…` : name) + tail;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Cursor} cursor
 * @param {number} access
 * @param {{x: number, y: number, width: number, height: number}} box
 * @param {boolean} isCompact Then it is a colour alone.
 */
export function drawAccess(pen, cursor, access, { x, y, width, height }, isCompact) {
  const { trace } = cursor;
  const { letter, paper, ink, strong } = accessLooks[trace.accesses.kind[access]];
  const guilty = cursor.conflict?.culprits.includes(access);
  const chosen = sameCell(trace.cellOf(access), cursor.cell);
  const plain = isCompact ? (chosen ? palette.chosen : strong) : paper;
  pen.fillStyle = guilty ? palette.conflict : plain;
  pen.fillRect(x, y, width, height);
  if (isCompact) return;
  pen.fillStyle = palette.chosen;
  if (chosen) pen.fillRect(x, y + height - 2, width, 2);
  pen.fillStyle = guilty ? "#fff" : ink;
  const room = Math.floor((width - 8) / pen.measureText("0").width) - 2;
  const text = `${letter} ${entryText(trace, access, room)}`;
  fitText(pen, text, x + 4, y + height / 2 + 1, width - 6);
}
