// Draws a scene layer by layer, and makes the key to the layers that have something in them.
import { element, palette } from "./dom.js";

/** @import { Diagram } from "./diagram.js" */
/** @import { Plane } from "./plane.js" */
/** @import { Scene } from "./scene.js" */
/** @import { Curve } from "./shapes.js" */
/** @import { Tree } from "./tree.js" */

export const setColours = ["#d1402f", "#1f6fc4"];
const voronoiColour = "#3d8b4f";
const mostLabels = 30;
const mostCircles = 40;

export class Drawing {
  /** @type {HTMLElement[]} */
  key = [];

  /**
   * @param {Plane} plane
   * @param {Scene} scene
   */
  constructor(plane, scene) {
    this.plane = plane;
    this.scene = scene;
    plane.clear();
  }

  /**
   * @param {unknown[]} items
   * @param {string} symbol
   * @param {string} colour
   * @param {string} meaning
   */
  #explain(items, symbol, colour, meaning) {
    if (items.length === 0) return;
    const mark = element("b", {}, symbol);
    mark.style.color = colour;
    this.key.push(element("span", {}, mark, ` ${meaning}`));
  }

  /**
   * @param {Curve[]} curves
   * @param {string} colour
   * @param {number} width
   * @param {string} meaning
   */
  #layer(curves, colour, width, meaning) {
    this.plane.curves(curves, colour, width);
    this.#explain(curves, width > 1 ? "━" : "─", colour, meaning);
  }

  /**
   * @param {Tree} tree
   * @param {number} node
   */
  slab(tree, node) {
    const { left, right } = tree.slab(node);
    const [from, to] = [tree.events[left], tree.events[right]];
    if (!from) return;
    this.plane.slab(
      tree.sweep(from),
      to ? tree.sweep(to) : Infinity,
      this.scene.shear,
      palette.chosen,
    );
    this.#explain(
      [node],
      "▮",
      `${palette.chosen}55`,
      `slab of node ${node}, its cover-lists in bold`,
    );
  }

  curvesInUse() {
    const inUse = this.scene.curvesInUse();
    this.plane.curves(inUse, "#ffe9a3", 9);
    this.#explain(inUse, "▬", "#f5cf52", "read in this tick");
  }

  /** @param {"bold" | "thin" | "faint"} weight */
  sets(weight) {
    this.scene.problem.sets.forEach(({ name, curves }, i) => {
      const colour = weight === "faint" ? `${setColours[i]}44` : setColours[i];
      this.#layer(
        curves,
        colour,
        weight === "thin" ? 1.2 : 2,
        name.length === 1 ? name.toUpperCase() : name,
      );
      this.plane.lonePoints(curves, colour);
    });
  }

  /** @param {Diagram} diagram */
  diagram(diagram) {
    const { plane } = this;
    if (diagram.isGrowing)
      this.#layer(diagram.replacedEdges(), "#d5dae1", 3, "cut or removed in this round");
    this.#layer(diagram.edges(), `${voronoiColour}cc`, 1, "Voronoi edges");
    if (!diagram.isGrowing) return;
    const colour = setColours[this.scene.target];
    this.#layer(diagram.insertedSites, colour, 2.5, "inserted");
    plane.lonePoints(diagram.insertedSites, colour);
    const sites = diagram.newSites();
    plane.curves(diagram.newEdges(), palette.writeStrong, 2);
    this.#layer(sites, palette.writeStrong, 4, "this round's sites and cells");
    plane.lonePoints(sites, palette.writeStrong);
  }

  /**
   * @param {Tree} tree
   * @param {number} node
   */
  lists(tree, node) {
    const { plane, scene } = this;
    const colours = scene.isVoronoi ? [voronoiColour, setColours[scene.source]] : setColours;
    const { covers, ends } = tree.lists(node);
    const listed = [...covers, ...ends].flatMap((number, position) => {
      const curve = scene.curves[number];
      const colour = tree.isCheck ? palette.ink : colours[number < tree.redCount ? 0 : 1];
      return curve ? [{ number, curve, colour, covers: position < covers.length }] : [];
    });
    for (const { curve, colour, covers } of listed) plane.curves([curve], colour, covers ? 3.5 : 2);
    if (listed.length > mostLabels) return;
    for (const { number, curve, colour, covers } of listed) {
      plane.labelCurve(tree.nameOf(number), curve, covers && !scene.isVoronoi ? 0 : 0.5, colour);
    }
  }

  /** Candidates give way to first and last points, and those to measured ones. */
  points() {
    const { plane, scene } = this;
    const measured = [...scene.measured("critical distances"), ...scene.measured("end distances")];
    const [firsts, lasts] = [scene.outermost("first"), scene.outermost("last")];
    if (measured.length > 0) {
      if (measured.length <= mostCircles && !scene.answers[scene.source]) {
        for (const { at, distance } of measured)
          plane.circle(at, distance, `${palette.writeStrong}55`);
      }
      const places = measured.map(({ at }) => at);
      plane.dots(places, 3.5, palette.writeStrong, "#fff");
      this.#explain(places, "●", palette.writeStrong, "critical points");
    } else if (firsts.length > 0) {
      plane.dots(lasts, 5.5, "#fff", palette.ink);
      plane.dots(firsts, 2.8, palette.ink, palette.ink);
      this.#explain(firsts, "●", palette.ink, "first point");
      this.#explain(lasts, "○", palette.ink, "last point");
    } else {
      const candidates = scene.candidates();
      plane.dots(candidates, 2.5, palette.faint, palette.faint);
      this.#explain(candidates, "•", palette.faint, "candidates");
    }
  }

  answers() {
    const { plane } = this;
    this.scene.answers.slice(0, 2).forEach((pair, i) => {
      const distance = Number(pair.distance.toPrecision(6));
      plane.circle(pair.from, pair.distance, palette.faint);
      plane.label(` ${distance}`, pair.from, palette.ink);
      plane.curves([pair], palette.ink, 2.5);
      plane.dots([pair.to], 3.5, "#fff", palette.ink);
      plane.dots([pair.from], 5, setColours[i], palette.ink);
      this.#explain([pair], "◉", setColours[i], `${i === 0 ? "A to B" : "B to A"}: ${distance}`);
    });
  }
}
