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
    // A tab that was hidden must not leap ahead when it returns.
    ticksOwed += (Math.min(performance.now() - lastFrame, 250) / 1000) * Number(speed.value);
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
  return (
    key === " " && (target instanceof HTMLButtonElement || target instanceof HTMLSelectElement)
  );
}

/** @param {Cursor} cursor */
export function connectControls(cursor) {
  const { run, end, stepsInTime } = cursor.trace;
  const stepTicks = stepsInTime.map((step) => step.tick);
  const phaseTicks = run.phases.map((phase) => phase.begin).sort((a, b) => a - b);
  const speed = typedById("speed", HTMLSelectElement);
  const changeSpeed = (/** @type {number} */ by) => {
    speed.selectedIndex = clamp(speed.selectedIndex + by, 0, speed.length - 1);
  };

  /** @type {{keys: string[], button?: string, act: () => void}[]} */
  const commands = [
    { keys: ["Home"], button: "to-start", act: () => cursor.moveTo(0) },
    { keys: ["End"], button: "to-end", act: () => cursor.moveTo(end) },
    { keys: ["ArrowLeft"], button: "tick-back", act: () => cursor.moveTo(cursor.tick - 1) },
    { keys: ["ArrowRight"], button: "tick-on", act: () => cursor.moveTo(cursor.tick + 1) },
    { keys: ["Shift+ArrowLeft"], button: "step-back", act: () => cursor.moveAmong(stepTicks, -1) },
    { keys: ["Shift+ArrowRight"], button: "step-on", act: () => cursor.moveAmong(stepTicks, 1) },
    { keys: ["["], act: () => cursor.moveAmong(phaseTicks, -1) },
    { keys: ["]"], act: () => cursor.moveAmong(phaseTicks, 1) },
    { keys: ["{"], act: () => cursor.moveByRound(-1) },
    { keys: ["}"], act: () => cursor.moveByRound(1) },
    { keys: [","], act: () => cursor.moveInHistory(-1) },
    { keys: ["."], act: () => cursor.moveInHistory(1) },
    { keys: [" "], button: "play", act: makePlayer(cursor, speed) },
    { keys: ["+", "="], act: () => changeSpeed(1) },
    { keys: ["-"], act: () => changeSpeed(-1) },
    { keys: ["c", "C"], button: "to-conflict", act: () => cursor.moveToConflict() },
    { keys: ["g", "G"], act: () => byId("compact").click() },
    { keys: ["Escape"], button: "history-close", act: () => cursor.moveTo(cursor.tick, null) },
    {
      keys: ["?"],
      button: "show-keys",
      act: () => typedById("keys", HTMLDialogElement).showModal(),
    },
  ];
  for (const { button, act } of commands) {
    if (!button) continue;
    byId(button).onclick = (event) => {
      // After a mouse click, Space should play and not press this button again.
      if (event.detail > 0) byId(button).blur();
      act();
    };
  }
  document.onkeydown = (event) => {
    const key = event.shiftKey && event.key.startsWith("Arrow") ? `Shift+${event.key}` : event.key;
    const command = commands.find(({ keys }) => keys.includes(key));
    if (!command || isTaken(event)) return;
    event.preventDefault();
    command.act();
  };

  const tickInput = typedById("tick", HTMLInputElement);
  tickInput.max = String(end);
  tickInput.onchange = () => cursor.moveTo(tickInput.valueAsNumber || 0);
  cursor.watch(() => (tickInput.value = String(cursor.tick)));
}
