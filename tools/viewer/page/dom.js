// Helpers for elements and canvases. Text from a trace only ever becomes a text node.

export const palette = {
  ink: "#1c2430",
  faint: "#5f6b7a",
  rule: "#d9dee5",
  idle: "#f0f2f5",
  read: "#c9efe6",
  readStrong: "#1fa38c",
  readInk: "#076657",
  write: "#ffdfb0",
  writeStrong: "#ee8a16",
  writeInk: "#8f4500",
  lost: "#e6dcd8",
  lostInk: "#6b4a42",
  conflict: "#c81e3a",
  chosen: "#5b3fd1",
};

export const countFormat = new Intl.NumberFormat("en");
export const monoFont = '11px ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace';
export const textFont = "11px system-ui, sans-serif";

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function typedById(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} "${id}"`);
  return found;
}

/** @param {string} id */
export function byId(id) {
  return typedById(id, HTMLElement);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {string[]} texts
 */
export function svgElement(tag, attributes, ...texts) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...texts);
  return made;
}

/**
 * Clears a canvas and fits it to its box, so that drawing is in CSS pixels and sharp.
 * @param {HTMLCanvasElement} canvas
 */
export function beginDrawing(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.textBaseline = "middle";
  pen.font = textFont;
  return { pen, width, height };
}

/**
 * Writes as much of `text` as fits, or nothing where that would be a stump.
 * @param {CanvasRenderingContext2D} pen
 * @param {string} text
 * @param {number} x
 * @param {number} y
 * @param {number} room
 */
export function fitText(pen, text, x, y, room) {
  if (room < 20) return;
  const width = pen.measureText(text).width;
  const kept = Math.floor((text.length * room) / width) - 2;
  if (width <= room) pen.fillText(text, x, y);
  else if (kept >= 3) pen.fillText(`${text.slice(0, kept)}…`, x, y, room);
}

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}

/**
 * For example "1,024 cells".
 * @param {number} count
 * @param {string} one
 */
export function counted(count, one, many = `${one}s`) {
  return `${countFormat.format(count)} ${count === 1 ? one : many}`;
}

/**
 * The smallest of 1, 2, 5, 10, 20, … that is at least `least`.
 * @param {number} least
 */
export function roundStride(least) {
  const power = 10 ** Math.floor(Math.log10(Math.max(least, 1)));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/**
 * A share from 0 to 1, in two digits.
 * @param {number} share
 */
export function percent(share) {
  return `${Number((100 * share).toPrecision(2))}%`;
}
