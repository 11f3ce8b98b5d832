// What panels share to be usable by mouse and keyboard while they redraw.
import { element } from "./dom.js";

/**
 * Lets a click, or Tab and Enter, choose an element.
 * @template {HTMLElement | SVGElement} T
 * @param {T} target
 * @param {string} key Tells `refill` which new element takes its place.
 * @param {() => void} act
 */
export function choosable(target, key, act) {
  target.dataset.key = key;
  target.tabIndex = 0;
  target.onclick = act;
  if (!(target instanceof HTMLButtonElement))
    target.onkeydown = (event) => void (event.key === "Enter" && act());
  return target;
}

/**
 * Replaces the children of a box, and keeps the keyboard's place among them.
 * @param {HTMLElement} box
 * @param {Node[]} children
 */
export function refill(box, ...children) {
  const key = box.querySelector(":focus")?.getAttribute("data-key");
  box.replaceChildren(...children);
  const heir = key && box.querySelector(`[data-key="${CSS.escape(key)}"]`);
  if (heir instanceof HTMLElement || heir instanceof SVGElement)
    heir.focus({ preventScroll: true });
}

/**
 * Scrolls a box until some rows are in view, and the last of them if not all can be.
 * @param {HTMLElement} box
 * @param {Element[]} rows
 */
export function reveal(box, ...rows) {
  for (const row of rows) {
    const [frame, { top, bottom }] = [box.getBoundingClientRect(), row.getBoundingClientRect()];
    const margin = Math.max(0, (frame.height - (bottom - top)) / 4);
    if (top < frame.top) box.scrollTop += top - frame.top - margin;
    else if (bottom > frame.bottom)
      box.scrollTop += Math.min(bottom - frame.bottom + margin, top - frame.top);
  }
}

/**
 * @param {string[]} titles
 * @param {HTMLElement[]} rows
 */
export function tableOf(titles, rows) {
  const head = element("tr", {}, ...titles.map((title) => element("th", {}, title)));
  return element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows));
}
