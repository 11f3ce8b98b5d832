// The buttons, the keys and playback.
import { byId, clamp, typedById } from "./dom.js";

/** @import { Cursor } from "./cursor.js" */

/**
 * Returns the function that starts and stops playing.
 * @param {Cursor} cursor
 * @param {HTMLSelectElement} speed
 */
function makePlayer(cursor, speed) {
  let request = 0;
  let lastFrame = 0;
  let ticksOwed = 0;
  const stop = () => {
    cancelAnimationFrame(request);
    request = 0;
    byId("play").textContent = "Play";
  };
  const frame = () => {
    // A click is lost if what it pressed is redrawn before its release.
    const isPressed = document.querySelector("main :is([data-key], tr):active");
    // A tab that was hidden must not leap ahead when it returns.
    const seconds = Math.min(performance.now() - lastFrame, 250) / 1000;
    if (!isPressed) ticksOwed += seconds * Number(speed.value);
    lastFrame = performance.now();
    if (ticksOwed >= 1) cursor.moveTo(cursor.tick + Math.floor(ticksOwed));
    ticksOwed %= 1;
    if (cursor.tick < cursor.trace.end) request = requestAnimationFrame(frame);
    else stop();
  };
  return () => {
    if (request) return stop();
    if (cursor.tick === cursor.trace.end) cursor.moveTo(0);
    byId("play").textContent = "Pause";
    lastFrame = performance.now();
    request = requestAnimationFrame(frame);
  };
}

/**
 * Whether the focused element has its own use for a key.
 * @param {KeyboardEvent} event
 */
function isTaken({ target, key, ctrlKey, altKey, metaKey }) {
  // Many keyboards need Alt or AltGr for brackets.
  const modified = (ctrlKey || altKey) && !"[]{}".includes(key);
  if (modified || metaKey || typedById("keys", HTMLDialogElement).open) return true;
  if (target instanceof HTMLInputElement) return target.type !== "checkbox" || key === " ";
  if (target instanceof HTMLSelectElement) return [" ", "ArrowUp", "ArrowDown"].includes(key);
  return key === " " && target instanceof HTMLButtonElement;
}

/** @param {Cursor} cursor */
function connectTickInput(cursor) {
  const input = typedById("tick", HTMLInputElement);
  const show = () => (input.value = String(cursor.tick));
  input.max = String(cursor.trace.end);
  // Once a tick is entered, the keys are the page's again.
  input.onkeydown = ({ key }) => void (key === "Enter" && input.blur());
  input.onchange = () => {
    cursor.moveTo(input.valueAsNumber || 0);
    input.blur();
  };
  input.onblur = show;
  cursor.watch(() => document.activeElement === input || show());
}

/** @param {Cursor} cursor */
export function connectControls(cursor) {
  const { run, end, stepsInTime } = cursor.trace;
  const phasesInTime = run.phases.toSorted((a, b) => a.begin - b.begin);
  const stepTicks = () => cursor.followed(stepsInTime).map((step) => step.tick);
  const phaseTicks = () => cursor.followed(phasesInTime).map((phase) => phase.begin);
  const followNeighbour = (/** @type {number} */ by) =>
    cursor.follow(clamp((cursor.processor ?? -by) + by, -1, run.processors - 1));
  const isFollowing = () => cursor.processor !== null;
  const speed = typedById("speed", HTMLSelectElement);
  const changeSpeed = (/** @type {number} */ by) => {
    speed.selectedIndex = clamp(speed.selectedIndex + by, 0, speed.length - 1);
  };

  /** @type {{keys: string[], button?: string, applies?: () => boolean, act: () => void}[]} */
  const commands = [
    { keys: ["Home"], button: "to-start", act: () => cursor.moveTo(0) },
    { keys: ["End"], button: "to-end", act: () => cursor.moveTo(end) },
    { keys: ["ArrowLeft"], button: "tick-back", act: () => cursor.moveTo(cursor.tick - 1) },
    { keys: ["ArrowRight"], button: "tick-on", act: () => cursor.moveTo(cursor.tick + 1) },
    {
      keys: ["Shift+ArrowLeft"],
      button: "step-back",
      act: () => cursor.moveAmong(stepTicks(), -1),
    },
    { keys: ["Shift+ArrowRight"], button: "step-on", act: () => cursor.moveAmong(stepTicks(), 1) },
    { keys: ["["], act: () => cursor.moveAmong(phaseTicks(), -1) },
    { keys: ["]"], act: () => cursor.moveAmong(phaseTicks(), 1) },
    { keys: ["{"], act: () => cursor.moveByRound(-1) },
    { keys: ["}"], act: () => cursor.moveByRound(1) },
    { keys: [","], act: () => cursor.moveAlong(cursor.history, -1) },
    { keys: ["."], act: () => cursor.moveAlong(cursor.history, 1) },
    { keys: ["ArrowUp"], applies: isFollowing, act: () => cursor.moveAlong(cursor.log, -1) },
    { keys: ["ArrowDown"], applies: isFollowing, act: () => cursor.moveAlong(cursor.log, 1) },
    { keys: ["Shift+ArrowUp"], act: () => followNeighbour(-1) },
    { keys: ["Shift+ArrowDown"], act: () => followNeighbour(1) },
    { keys: ["w", "W"], act: () => cursor.moveToWrite() },
    {
      keys: ["p", "P"],
      button: "show-phases",
      act: () => cursor.choose({ tab: cursor.tab === "phases" ? "" : "phases" }),
    },
    { keys: [" "], button: "play", act: makePlayer(cursor, speed) },
    { keys: ["+", "="], act: () => changeSpeed(1) },
    { keys: ["-"], act: () => changeSpeed(-1) },
    { keys: ["c", "C"], button: "to-conflict", act: () => cursor.moveToConflict() },
    { keys: ["g", "G"], act: () => byId("compact").click() },
    { keys: ["Escape"], button: "close-tab", act: () => cursor.closeTab() },
    {
      keys: ["?"],
      button: "show-keys",
      act: () => typedById("keys", HTMLDialogElement).showModal(),
    },
  ];
  for (const { button, act } of commands) if (button) byId(button).onclick = act;
  document.onclick = ({ detail }) => {
    // After a mouse click, Space should play and not press the button again.
    const focused = document.activeElement;
    if (detail > 0 && focused instanceof HTMLButtonElement) focused.blur();
  };
  document.onkeydown = (event) => {
    const key = event.shiftKey && event.key.startsWith("Arrow") ? `Shift+${event.key}` : event.key;
    const command = commands.find(({ keys }) => keys.includes(key));
    if (!command || command.applies?.() === false || isTaken(event)) return;
    event.preventDefault();
    command.act();
  };
  connectTickInput(cursor);
}
