// The panel whose tabs are the phases, the followed processor's log and the chosen cell's history.
import { byId, counted } from "./dom.js";
import { processorLabel } from "./values.js";

/** @import { Cursor } from "./cursor.js" */

/** @param {Cursor} cursor */
function footnote({ tab, log, history }) {
  const count = counted((tab === "log" ? log : history).length, "access", "accesses");
  if (tab === "log") return `${count} · ↑ ↓ go through them, and W to a read's write`;
  if (tab === "history") return `${count} · the keys , and . go through them`;
  return "Click a phase to go there, and again for its next time";
}

/** @param {Cursor} cursor */
export function connectInspector(cursor) {
  const tabs = ["phases", "log", "history"];
  for (const tab of tabs) byId(`${tab}-tab`).onclick = () => cursor.choose({ tab });
  cursor.watch(() => {
    const { trace, processor, cell } = cursor;
    byId("inspector").hidden = cursor.tab === "";
    for (const tab of tabs) {
      byId(tab).hidden = tab !== cursor.tab;
      byId(`${tab}-tab`).hidden = !cursor.tabs.includes(tab);
      byId(`${tab}-tab`).ariaPressed = String(tab === cursor.tab);
    }
    if (processor !== null) byId("log-tab").textContent = `Log of ${processorLabel(processor)}`;
    if (cell) byId("history-tab").textContent = `History of ${trace.cellName(cell)}`;
    byId("inspector-note").textContent = footnote(cursor);
  });
}
