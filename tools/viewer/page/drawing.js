// Draws a scene layer by layer, and makes the key to the layers that have something in them.
import { counted, element, palette } from "./dom.js";

/** @import { Diagram } from "./diagram.js" */
/** @import { Plane } from "./plane.js" */
/** @import { FarthestPair } from "./problem.js" */
/** @import { Measured, Scene } from "./scene.js" */
/** @import { Curve } from "./shapes.js" */
/** @import { Tree } from "./tree.js" */

export const setColours = ["#d1402f", "#1f6fc4"];
const voronoiColour = "#3d8b4f";
const mostLabels = 30;
const mostCircles = 40;
const directions = ["A to B", "B to A"];

/** @param {FarthestPair} pair */
function distanceText({ distance }) {
  return String(Number(distance.toPrecision(6)));
}

/** @param {FarthestPair[]} answers */
export function answerSentence([there, back]) {
  if (!there) return "";
  if (!back) return `The directed Hausdorff distance from A to B is ${distanceText(there)}.`;
  const greater = back.distance > there.distance ? 1 : 0;
  const which =
    back.distance === there.distance ? "in both directions" : `from ${directions[greater]}`;
  return `The Hausdorff distance is ${distanceText([there, back][greater])}, ${which}.`;
}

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

  /**
   * @param {Measured[]} measured
   * @param {string} colour
   * @param {string} meaning
   * @param {boolean} withCircles
   */
  #distances(measured, colour, meaning, withCircles) {
    if (withCircles && measured.length <= mostCircles) {
      for (const { at, distance } of measured) this.plane.circle(at, distance, `${colour}55`);
    }
    const places = measured.map(({ at }) => at);
    this.plane.dots(places, 3.5, colour, "#fff");
    this.#explain(places, "●", colour, meaning);
  }

  /** Candidates give way to first and last points, and those to critical ones once all are measured. */
  points() {
    const { plane, scene } = this;
    const [ends, critical] = [
      scene.measured("end distances"),
      scene.measured("critical distances"),
    ];
    const [firsts, lasts] = [scene.outermost("first"), scene.outermost("last")];
    const isOpen = !scene.answers[scene.source];
    const endsMatter = isOpen && !scene.episode.has("events");
    this.#distances(ends, setColours[scene.source], "measured ends", endsMatter);
    if (firsts.length === 0) {
      const candidates = scene.candidates();
      plane.dots(candidates, 3, palette.chosen, "#fff");
      this.#explain(candidates, "●", palette.chosen, counted(candidates.length, "candidate"));
    } else if (critical.length < firsts.length + lasts.length) {
      plane.dots(lasts, 5.5, "#fff", palette.ink);
      plane.dots(firsts, 2.8, palette.ink, palette.ink);
      this.#explain(firsts, "●", palette.ink, counted(firsts.length, "first point"));
      this.#explain(lasts, "○", palette.ink, counted(lasts.length, "last point"));
    }
    this.#distances(
      critical,
      palette.writeStrong,
      counted(critical.length, "critical point"),
      isOpen,
    );
  }

  answers() {
    const { plane } = this;
    this.scene.answers.slice(0, 2).forEach((pair, i) => {
      const distance = distanceText(pair);
      plane.circle(pair.from, pair.distance, palette.faint);
      plane.label(` ${distance}`, pair.from, palette.ink);
      plane.curves([pair], palette.ink, 2.5);
      plane.dots([pair.to], 3.5, "#fff", palette.ink);
      plane.dots([pair.from], 5, setColours[i], palette.ink);
      this.#explain([pair], "◉", setColours[i], `${directions[i]}: ${distance}`);
    });
  }
}
