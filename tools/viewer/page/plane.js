// A canvas that shows a part of the plane, with zoom and pan.
import { beginDrawing, clamp } from "./dom.js";
import { pointAlong, samePoint } from "./shapes.js";

/** @import { Box, Curve, Point } from "./shapes.js" */

export class Plane {
  #zoom = 1;
  #centre;
  #canvas;
  #box;
  #drawing;
  /** @type {[number, number][]} */
  #labelled = [];

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Box} box What is in view at first.
   * @param {{moved: () => void, clicked: (point: Point) => void}} tell
   */
  constructor(canvas, box, tell) {
    const home = { x: (box.left + box.right) / 2, y: (box.bottom + box.top) / 2 };
    this.#canvas = canvas;
    this.#box = box;
    this.#centre = home;
    this.#drawing = beginDrawing(canvas);
    /** @type {(anchor: Point, event: MouseEvent) => void} */
    const keepUnder = (anchor, event) => {
      const now = this.#pointAt(event.offsetX, event.offsetY);
      this.#centre = { x: this.#centre.x + anchor.x - now.x, y: this.#centre.y + anchor.y - now.y };
      tell.moved();
    };
    canvas.onwheel = (event) => {
      event.preventDefault();
      const anchor = this.#pointAt(event.offsetX, event.offsetY);
      this.#zoom = clamp(this.#zoom * Math.exp(-event.deltaY / 400), 0.05, 1e4);
      keepUnder(anchor, event);
    };
    canvas.onpointerdown = (down) => {
      const anchor = this.#pointAt(down.offsetX, down.offsetY);
      let dragged = false;
      canvas.setPointerCapture(down.pointerId);
      canvas.onpointermove = (event) => {
        dragged ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > 4;
        if (dragged) keepUnder(anchor, event);
      };
      canvas.onlostpointercapture = () => {
        canvas.onpointermove = null;
        if (!dragged) tell.clicked(anchor);
      };
    };
    canvas.ondblclick = () => {
      [this.#zoom, this.#centre] = [1, home];
      tell.moved();
    };
  }

  clear() {
    this.#drawing = beginDrawing(this.#canvas);
    this.#drawing.pen.lineCap = "round";
    this.#labelled = [];
  }

  get #pixelsPerUnit() {
    const { left, right, bottom, top } = this.#box;
    const { width, height } = this.#drawing;
    return (0.8 * this.#zoom) / (Math.max((right - left) / width, (top - bottom) / height) || 0.01);
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  #pointAt(x, y) {
    return {
      x: this.#centre.x + (x - this.#drawing.width / 2) / this.#pixelsPerUnit,
      y: this.#centre.y - (y - this.#drawing.height / 2) / this.#pixelsPerUnit,
    };
  }

  /**
   * @param {Point} point
   * @returns {[number, number]}
   */
  #pixel({ x, y }) {
    return [
      this.#drawing.width / 2 + (x - this.#centre.x) * this.#pixelsPerUnit,
      this.#drawing.height / 2 - (y - this.#centre.y) * this.#pixelsPerUnit,
    ];
  }

  /**
   * @param {Curve[]} curves
   * @param {string} colour
   * @param {number} width
   */
  curves(curves, colour, width) {
    const { pen } = this.#drawing;
    pen.strokeStyle = colour;
    pen.lineWidth = width;
    // Many short paths are drawn much faster than one long one.
    for (const { from, to, control } of curves) {
      pen.beginPath();
      pen.moveTo(...this.#pixel(from));
      if (control) pen.quadraticCurveTo(...this.#pixel(control), ...this.#pixel(to));
      else pen.lineTo(...this.#pixel(to));
      pen.stroke();
    }
  }

  /**
   * The points among `curves`, which have no length to draw.
   * @param {Curve[]} curves
   * @param {string} colour
   */
  lonePoints(curves, colour) {
    const points = curves.filter(({ from, to }) => samePoint(from, to)).map(({ from }) => from);
    this.dots(points, 3.5, colour, colour);
  }

  /**
   * @param {Point[]} points
   * @param {number} radius In pixels.
   * @param {string} fill
   * @param {string} outline
   */
  dots(points, radius, fill, outline) {
    const { pen } = this.#drawing;
    [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = [fill, outline, 1.3];
    for (const point of points) {
      pen.beginPath();
      pen.arc(...this.#pixel(point), radius, 0, 2 * Math.PI);
      pen.fill();
      pen.stroke();
    }
  }

  /**
   * @param {Point} centre
   * @param {number} radius In the plane's units.
   * @param {string} colour
   */
  circle(centre, radius, colour) {
    this.dots([centre], Math.abs(radius) * this.#pixelsPerUnit, "transparent", colour);
  }

  /**
   * Shades where x + shear · y lies between two values.
   * @param {number} least
   * @param {number} most
   * @param {number} shear
   * @param {string} colour
   */
  slab(least, most, shear, colour) {
    const { pen, width, height } = this.#drawing;
    /** @type {(value: number, y: number) => [number, number]} */
    const corner = (value, y) => {
      const { y: level } = this.#pointAt(0, y);
      const [x] = this.#pixel({ x: value - shear * level, y: level });
      return [clamp(x, -height - 9, width + height + 9), y];
    };
    pen.beginPath();
    for (const at of [
      corner(least, -2),
      corner(least, height + 2),
      corner(most, height + 2),
      corner(most, -2),
    ]) {
      pen.lineTo(...at);
    }
    pen.closePath();
    [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = [`${colour}18`, `${colour}88`, 1];
    pen.fill();
    pen.stroke();
  }

  /**
   * @param {string} text
   * @param {Point} point
   * @param {string} colour
   */
  label(text, point, colour) {
    const { pen } = this.#drawing;
    const [x, y] = this.#pixel(point);
    [pen.fillStyle, pen.strokeStyle, pen.lineWidth, pen.lineJoin] = [colour, "#fff", 4, "round"];
    this.#labelled.push([x, y]);
    pen.strokeText(text, x + 4, y - 8);
    pen.fillText(text, x + 4, y - 8);
  }

  /**
   * Names a curve at a place that is in view and free of other names, if it has one.
   * @param {string} text
   * @param {Curve} curve
   * @param {number} share The best place along its visible part, from 0 to 1.
   * @param {string} colour
   */
  labelCurve(text, curve, share, colour) {
    const { width, height } = this.#drawing;
    const inView = Array.from({ length: 65 }, (_, i) => pointAlong(curve, i / 64)).filter(
      (point) => {
        const [x, y] = this.#pixel(point);
        return x > 0 && x < width - 24 && y > 16 && y < height;
      },
    );
    const best = Math.round(share * (inView.length - 1));
    const place = [...inView.slice(best), ...inView.slice(0, best).reverse()].find((point) => {
      const [x, y] = this.#pixel(point);
      return this.#labelled.every(([atX, atY]) => Math.abs(x - atX) > 26 || Math.abs(y - atY) > 14);
    });
    if (place) this.label(text, place, colour);
  }
}
