// How the value of a cell, which is JSON text, is shown.

export const noIndex = 4294967295;
/** The greatest 64-bit integer, which stands for a length that does not exist. */
const noPath = "9223372036854775807";

/** @param {unknown} scalar */
function scalarText(scalar) {
  if (scalar === noIndex) return "none";
  if (typeof scalar !== "number") return String(scalar);
  const size = Math.abs(scalar);
  if (Number.isInteger(scalar) && size < 1e12) return String(scalar);
  if (size >= 1e6 || size < 1e-3) return scalar.toExponential(3).replace(/\.?0*e\+?/, "e");
  return String(Number(size >= 1000 ? scalar.toFixed(1) : scalar.toPrecision(4)));
}

/**
 * The scalars of a value with their paths, such as "from.x". Fractions are rounded, and so are very
 * long integers unless they are the whole value.
 * @param {string} json
 * @returns {Map<string, string>}
 */
export function fieldsOf(json) {
  if (json === noPath) return new Map([["", "max"]]);
  if (/^-?\d{13,}$/.test(json)) return new Map([["", json]]);
  /** @type {Map<string, string>} */
  const fields = new Map();
  /** @type {(path: string, value: unknown) => void} */
  const visit = (path, value) => {
    if (typeof value !== "object" || value === null) {
      fields.set(path, scalarText(value));
      return;
    }
    for (const [key, part] of Object.entries(value)) visit(path ? `${path}.${key}` : key, part);
  };
  visit("", JSON.parse(json));
  return fields;
}

/**
 * A value on one line with all its digits, such as "{x: 1, y: 2.5}".
 * @param {string} json
 */
export function exactText(json) {
  return json.replace(/"(\w+)":/g, "$1: ").replaceAll(",", ", ");
}

/**
 * A value without its field names, for a narrow space.
 * @param {string} json
 */
export function briefText(json) {
  const parts = [...fieldsOf(json).values()];
  return parts.length === 1 ? parts[0] : `(${parts.join(" ")})`;
}

/** @param {number} processor */
export function processorName(processor) {
  return processor < 0 ? "the control code" : `processor ${processor}`;
}

/** @param {number} processor */
export function processorLabel(processor) {
  return processor < 0 ? "control" : `p${processor}`;
}
