// The lines of source around the current step, if the trace holds them.
import { byId, element } from "./dom.js";

/** @import { Cursor } from "./cursor.js" */

/** @param {Cursor} cursor */
export function connectSource(cursor) {
  const { run } = cursor.trace;
  if (run.sources.length === 0) return;
  const excerpts = new Map(run.sources.map((excerpt) => [excerpt.source, excerpt]));
  const box = byId("source");
  byId("source-panel").hidden = false;
  /** @type {string | undefined} */
  let shown;

  cursor.watch(() => {
    // Between steps, the last one stays in view.
    const { step } = cursor;
    const source = (step ?? cursor.trace.lastStepBy(cursor.tick) ?? run.steps[0])?.source;
    box.classList.toggle("resting", !step);
    if (source === shown) return;
    shown = source;
    byId("source-place").textContent = source.split("/").slice(-2).join("/");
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
