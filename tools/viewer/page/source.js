// The lines of source around the current step, if the trace holds them.
import { byId, element } from "./dom.js";

/** @import { Cursor } from "./cursor.js" */

/**
 * A "file:line" with only the last of its folders.
 * @param {string} source
 */
export function shortPlace(source) {
  return source.split("/").slice(-2).join("/");
}

/** @param {Cursor} cursor */
export function connectSource(cursor) {
  const { run, excerpts, stepsInTime } = cursor.trace;
  if (run.sources.length === 0) return;
  const box = byId("source");
  byId("source-panel").hidden = false;
  /** @type {string | undefined} */
  let shown;

  cursor.watch(() => {
    // Between steps, the last one stays in view.
    const { step } = cursor;
    const last = step ?? cursor.followed(stepsInTime).findLast(({ tick }) => tick <= cursor.tick);
    const source = (last ?? run.steps[0])?.source;
    box.classList.toggle("resting", !step);
    // A hidden panel cannot be scrolled to the step's line.
    if (source === shown || !box.offsetParent) return;
    shown = source;
    byId("source-place").textContent = shortPlace(source);
    const excerpt = excerpts.get(source);
    if (!excerpt) {
      return box.replaceChildren(element("p", { className: "hint" }, "Its source was not found."));
    }
    const own = Number(source.split(":").at(-1));
    const lines = excerpt.text
      .trimEnd()
      .split(/\r?\n/)
      .map((text, i) => {
        const number = excerpt.firstLine + i;
        const className = number === own ? "line current" : "line";
        // The panel is narrow, and code that is aligned far to the right would wrap at once.
        const indented = text.replace(/^ +/, (blanks) =>
          blanks.slice(0, Math.min(blanks.length / 2, 5)),
        );
        return element("div", { className }, element("span", {}, String(number)), indented);
      });
    box.replaceChildren(...lines);
    const current = lines[own - excerpt.firstLine];
    box.scrollTop = current ? current.offsetTop - box.clientHeight / 4 : 0;
  });
}
