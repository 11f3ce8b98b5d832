// Points and curves from the values of cells. A value of another form gives `undefined`.

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {{from: Point, to: Point, control?: Point}} Curve With `control`, a quadratic Bézier arc.
 * @typedef {{left: number, right: number, bottom: number, top: number}} Box
 */

/**
 * @param {{a: number, b: number, c: number}} arc
 * @param {number} x
 */
function onParabola({ a, b, c }, x) {
  return { x, y: (a * x + b) * x + c };
}

/**
 * Reads a plain point, or the estimate in a point of a segment, a parabola or a Voronoi edge.
 * @param {any} value
 * @param {any[]} arcs The parabolas that the point may name.
 * @returns {Point | undefined}
 */
export function pointOf(value, arcs = []) {
  const place = value?.at ?? value;
  const x = place?.x?.middle ?? place?.x;
  const y = arcs[place?.on] ? onParabola(arcs[place.on], x).y : (place?.y?.middle ?? place?.y);
  return Number.isFinite(x) && Number.isFinite(y) ? { x, y } : undefined;
}

/**
 * Reads a segment or an arc of a parabola.
 * @param {any} value
 * @returns {Curve | undefined}
 */
export function curveOf(value) {
  if (["a", "b", "c", "left", "right"].every((field) => Number.isFinite(value?.[field]))) {
    const { a, b, c, left, right } = value;
    const control = { x: (left + right) / 2, y: a * left * right + (b * (left + right)) / 2 + c };
    return { from: onParabola(value, left), to: onParabola(value, right), control };
  }
  const [from, to] = [pointOf(value?.from), pointOf(value?.to)];
  return from && to && { from, to };
}

/**
 * @param {Point} p
 * @param {Point} q
 */
export function samePoint(p, q) {
  return p.x === q.x && p.y === q.y;
}

/**
 * The stretch between two points of the bisector of two sites, each a point or a segment.
 * @param {Point | undefined} from
 * @param {Point | undefined} to
 * @param {(Curve | undefined)[]} sites
 * @returns {Curve | undefined}
 */
export function bisectorBetween(from, to, sites) {
  if (!from || !to) return undefined;
  const focus = sites.find((site) => site && samePoint(site.from, site.to))?.from;
  const line = sites.find((site) => site && !samePoint(site.from, site.to));
  if (!focus || !line || samePoint(focus, line.from) || samePoint(focus, line.to)) {
    return { from, to };
  }
  const length = Math.hypot(line.to.x - line.from.x, line.to.y - line.from.y);
  const [ux, uy] = [(line.to.x - line.from.x) / length, (line.to.y - line.from.y) / length];
  const height = (focus.y - line.from.y) * ux - (focus.x - line.from.x) * uy;
  if (height === 0) return { from, to };
  // The tangents at the two ends meet this far from the chord's middle, towards the directrix.
  const along = (to.x - from.x) * ux + (to.y - from.y) * uy;
  const sag = (along * along) / (4 * height);
  const control = { x: (from.x + to.x) / 2 + sag * uy, y: (from.y + to.y) / 2 - sag * ux };
  return { from, to, control };
}

/**
 * @param {Curve} curve
 * @param {number} t From 0 to 1.
 */
export function pointAlong({ from, to, control }, t) {
  const middle = control ?? { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
  const mix = (/** @type {"x" | "y"} */ axis) =>
    (1 - t) ** 2 * from[axis] + 2 * t * (1 - t) * middle[axis] + t ** 2 * to[axis];
  return { x: mix("x"), y: mix("y") };
}

/**
 * @param {Curve[]} curves
 * @returns {Box}
 */
export function boxAround(curves) {
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (const curve of curves) {
    for (const { x, y } of [
      curve.from,
      curve.to,
      ...(curve.control ? [pointAlong(curve, 0.5)] : []),
    ]) {
      [box.left, box.right] = [Math.min(box.left, x), Math.max(box.right, x)];
      [box.bottom, box.top] = [Math.min(box.bottom, y), Math.max(box.top, y)];
    }
  }
  return box;
}

/** The way back from the coordinates in which a program computes to those of its input. */
export class Scale {
  constructor(origin = { x: 0, y: 0 }, unit = 1) {
    this.origin = origin;
    this.unit = unit;
  }

  /**
   * That of the Voronoi engine's integer grid, as geometry/curves/grid.hpp chooses it.
   * @param {Box} box
   */
  static ofGrid({ left, right, bottom, top }) {
    const origin = { x: (left + right) / 2, y: (bottom + top) / 2 };
    const reach = Math.max(right - origin.x, origin.x - left, top - origin.y, origin.y - bottom);
    let power = reach > 0 ? 2 ** Math.floor(Math.log2(reach)) : 1;
    if (power <= reach) power *= 2;
    return new Scale(origin, power / 2 ** 50);
  }

  /** @param {Point | undefined} point */
  point(point) {
    const { origin, unit } = this;
    return point && { x: origin.x + point.x * unit, y: origin.y + point.y * unit };
  }

  /** @param {Curve | undefined} curve */
  curve(curve) {
    const [from, to, control] = [curve?.from, curve?.to, curve?.control].map((p) => this.point(p));
    return from && to && { from, to, control };
  }
}

/**
 * @template T
 * @param {(T | undefined)[]} items
 */
export function present(items) {
  return items.filter((item) => item !== undefined);
}
