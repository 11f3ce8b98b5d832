// Keeps the tick and what is chosen in the page's address, as in #tick=85&processor=8&cell=keys[5].
import { byId } from "./dom.js";

/** @import { Cursor, View } from "./cursor.js" */
/** @import { Trace } from "./trace.js" */

/** Browsers refuse a page that rewrites its address more often than this. */
const rewrites = { atOnce: 20, millisecondsEach: 400 };

/** @param {Cursor} cursor */
function fragmentOf({ trace, tick, processor, cell, tab, picture, node }) {
  const parts = {
    tick: String(tick),
    processor: processor === -1 ? "control" : String(processor ?? ""),
    cell: cell ? trace.cellName(cell) : "",
    tab,
    picture,
    node: String(node || ""),
  };
  const query = new URLSearchParams(Object.entries(parts).filter(([, value]) => value));
  return `#${query}`.replaceAll("%5B", "[").replaceAll("%5D", "]");
}

/**
 * Whatever this trace does not have is left unchosen.
 * @param {string} fragment
 * @param {Trace} trace
 * @returns {View}
 */
function viewOf(fragment, { run }) {
  const query = new URLSearchParams(fragment.slice(1));
  const text = (/** @type {string} */ key) => query.get(key) ?? "";
  const number = (/** @type {string} */ key) => Number(/^\d+$/.exec(text(key))?.[0]);
  const processor = text("processor") === "control" ? -1 : number("processor");
  const [, name, index] = /^(.*)\[(\d+)\]$/s.exec(text("cell")) ?? [];
  const array = run.arrays.findIndex((one) => one.name === name && Number(index) < one.size);
  return {
    tick: number("tick") || 0,
    processor: processor < run.processors ? processor : null,
    cell: array < 0 ? null : { array, index: Number(index) },
    tab: text("tab"),
    picture: text("picture"),
    node: number("node") || 0,
  };
}

/** @param {Cursor} cursor */
async function copyAddress(cursor) {
  const address = new URL(fragmentOf(cursor), location.href).href;
  try {
    await navigator.clipboard.writeText(address);
    byId("copy").textContent = "Copied";
  } catch {
    // A page that is served without HTTPS has no clipboard.
    prompt("Copy this address:", address);
  }
}

/**
 * Opens the view that the address names.
 * @param {Cursor} cursor
 */
export function connectAddress(cursor) {
  let credit = rewrites.atOnce;
  let written = { fragment: "", jumps: 0 };
  const write = () => {
    const fragment = fragmentOf(cursor);
    if (credit === 0 || fragment === written.fragment) return;
    credit--;
    history[cursor.jumps > written.jumps ? "pushState" : "replaceState"](null, "", fragment);
    written = { fragment, jumps: cursor.jumps };
  };
  setInterval(() => {
    credit = Math.min(credit + 1, rewrites.atOnce);
    write();
  }, rewrites.millisecondsEach);
  cursor.watch(write);
  cursor.watch(() => (byId("copy").textContent = "Copy link"));
  byId("copy").onclick = () => copyAddress(cursor);
  const read = () => cursor.choose(viewOf(location.hash, cursor.trace));
  window.onhashchange = read;
  read();
}
