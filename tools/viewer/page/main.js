// Reads the data that `lockstep trace --html` put into the page, and connects the panels.
import { Arrays } from "./arrays.js";
import { connectControls } from "./controls.js";
import { Cursor } from "./cursor.js";
import { byId, counted } from "./dom.js";
import { connectGeometry } from "./geometry.js";
import { Grid } from "./grid.js";
import { connectHistory } from "./history.js";
import { connectPicture } from "./picture.js";
import { connectSource } from "./source.js";
import { Timeline } from "./timeline.js";
import { Trace } from "./trace.js";
import { processorName } from "./values.js";

/** @import { Conflict } from "./trace.js" */

/** @param {Conflict} conflict */
function conflictSentence(conflict) {
  const { kind, step, label, source, processors, tasks, operations } = conflict;
  const { fork } = conflict;
  const [first, second] = processors.map((processor, i) => {
    const task = tasks[i] === processor || tasks[i] < 0 ? "" : ` (task ${tasks[i]})`;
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

/** @param {Trace} trace */
function describeRun({ run, end, ticks }) {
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
    counted(ticks.length, "access", "accesses"),
    hostPhases > 0 ? `◆ ${counted(hostPhases, "host phase")}, not simulated` : "",
  ]
    .filter(Boolean)
    .join(" · ");
  const stale = run.filtered && ticks.length > 0 ? " A cell shows the last value recorded." : "";
  byId("caveats").textContent = run.caveats.join(" ") + stale;
  byId("caveats").hidden = run.caveats.length === 0;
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
  // First, since the history takes its room from the other panels.
  connectHistory(cursor);
  new Timeline(cursor);
  new Grid(cursor);
  new Arrays(cursor);
  connectGeometry(cursor);
  connectPicture(cursor);
  connectSource(cursor);

  const goToAddress = () => cursor.moveTo(Number(/^#tick=(\d+)$/.exec(location.hash)?.[1] ?? 0));
  window.onhashchange = goToAddress;
  window.onresize = () => cursor.moveTo();
  goToAddress();
}

start();
