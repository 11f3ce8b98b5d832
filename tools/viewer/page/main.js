// Reads the data that `lockstep trace --html` put into the page, and connects the panels.
import { connectAddress } from "./address.js";
import { Arrays } from "./arrays.js";
import { conflictSentence } from "./conflict.js";
import { connectControls } from "./controls.js";
import { Cursor } from "./cursor.js";
import { byId, counted } from "./dom.js";
import { connectGeometry } from "./geometry.js";
import { Grid } from "./grid.js";
import { connectHistory } from "./history.js";
import { connectInspector } from "./inspector.js";
import { connectLog } from "./log.js";
import { connectNow } from "./now.js";
import { connectPhases } from "./phases.js";
import { connectPicture } from "./picture.js";
import { connectSource } from "./source.js";
import { Timeline } from "./timeline.js";
import { Kind, Trace } from "./trace.js";

/** @param {Trace} trace */
function describeRun({ run, end, ticks, lacksAccesses }) {
  document.title = `${run.title} · Lockstep trace`;
  byId("title").textContent = run.title;
  const hostPhases = run.phases.filter((phase) => !phase.simulated).length;
  byId("facts").textContent = [
    run.program,
    run.n > 0 ? `n = ${run.n}` : "",
    `${run.model.toUpperCase()}, ${counted(run.processors, "processor")}`,
    counted(end, "tick"),
    counted(run.steps.length, "step"),
    run.groups.length > 0 ? counted(run.groups.length, "group") : "",
    lacksAccesses ? "accesses not recorded" : counted(ticks.length, "access", "accesses"),
    hostPhases > 0 ? `◆ ${counted(hostPhases, "host phase")}, not simulated` : "",
  ]
    .filter(Boolean)
    .join(" · ");
  const stale = run.filtered && ticks.length > 0 ? " A cell shows the last value recorded." : "";
  byId("caveats").textContent = run.caveats.join(" ") + stale;
  byId("caveats").hidden = run.caveats.length === 0;
  byId("lost-key").hidden = byId("picture-note").hidden = !run.accesses.kind.includes(
    Kind.lostWrite,
  );
  byId("conflict").hidden = run.conflict === null;
  if (run.conflict) byId("conflict-text").textContent = conflictSentence(run.conflict);
}

function start() {
  const trace = new Trace(
    JSON.parse(byId("run").textContent),
    byId("values").textContent.split("\n"),
  );
  const cursor = new Cursor(trace);
  describeRun(trace);
  connectControls(cursor);
  // First, since the inspector takes its room from the other panels.
  connectInspector(cursor);
  connectNow(cursor);
  const timeline = new Timeline(cursor);
  new Grid(cursor);
  new Arrays(cursor);
  connectGeometry(cursor);
  connectPicture(cursor);
  connectSource(cursor);
  connectPhases(cursor, (phase) => timeline.magnify(phase));
  connectLog(cursor);
  connectHistory(cursor);
  connectAddress(cursor);
  window.onresize = () => cursor.choose({});
}

start();
