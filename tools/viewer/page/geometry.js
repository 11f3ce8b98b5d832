// The geometry panel of first-last intersection and the Hausdorff distance. It follows the run: each
// layer appears as the arrays that hold it are written.
import { byId, element, palette, typedById } from "./dom.js";
import { drawIntervals } from "./intervals.js";
import { Memory } from "./memory.js";
import { Plane } from "./plane.js";
import { Problem, Scene, present } from "./scene.js";
import { pointAlong } from "./shapes.js";
import { Tree } from "./tree.js";

/** @import { Cursor } from "./cursor.js" */
/** @import { Point } from "./shapes.js" */

const setColours = ["#d1402f", "#1f6fc4"];
const voronoiColour = "#3d8b4f";
const mostLabels = 30;
const mostCircles = 40;
const mostNodesOffered = 500;

class GeometryPanel {
  #select = typedById("node", HTMLSelectElement);
  /** The episode for which the list of nodes was made, and the user's choice in it. */
  #nodes = { episode: -1, notable: [1], chosen: 0 };
  /** @type {HTMLElement[]} */
  #key = [];

  /**
   * @param {Cursor} cursor
   * @param {Problem} problem
   */
  constructor(cursor, problem) {
    this.cursor = cursor;
    this.problem = problem;
    this.plane = new Plane(typedById("plane", HTMLCanvasElement), problem.box, {
      moved: () => this.draw(),
      clicked: (point) => this.#chooseNodeOver(point),
    });
    this.#select.onchange = () => {
      this.#nodes.chosen = Number(this.#select.value);
      this.draw();
    };
  }

  /**
   * Each further click goes up to the next node that has a cover-list.
   * @param {Point} point
   */
  #chooseNodeOver(point) {
    const tree = new Tree(new Scene(this.problem, this.cursor.tick));
    const nodes = tree.nodesOver(point).filter((node) => this.#nodes.notable.includes(node));
    if (!tree.exists || nodes.length === 0) return;
    this.#nodes.chosen = nodes[(nodes.indexOf(this.#nodes.chosen) + 1) % nodes.length];
    this.draw();
  }

  /** @param {Tree} tree */
  #currentNode(tree) {
    const { first } = tree.scene.episode;
    if (this.#nodes.episode !== first) {
      this.#nodes = { episode: first, notable: tree.notableNodes(), chosen: 0 };
      this.#select.replaceChildren();
    }
    const node = this.#nodes.chosen || (this.#nodes.notable[0] ?? 1);
    if (this.#select.value !== String(node)) {
      const offered = new Set([node, ...this.#nodes.notable.slice(0, mostNodesOffered)]);
      const options = [...offered]
        .sort((a, b) => a - b)
        .map((value) => {
          const { left, right } = tree.slab(value);
          return new Option(
            `${value}: events ${left} to ${right}`,
            String(value),
            false,
            value === node,
          );
        });
      this.#select.replaceChildren(...options);
    }
    return node;
  }

  /**
   * Adds to the key under the drawing, if the layer has something in it.
   * @param {unknown[]} items
   * @param {string} symbol
   * @param {string} colour
   * @param {string} meaning
   */
  #explain(items, symbol, colour, meaning) {
    if (items.length === 0) return;
    const mark = element("b", {}, symbol);
    mark.style.color = colour;
    this.#key.push(element("span", {}, mark, ` ${meaning}`));
  }

  draw() {
    const { plane, problem } = this;
    const scene = new Scene(problem, this.cursor.tick);
    const tree = new Tree(scene);
    const hasTree = tree.exists || scene.episode.has("rank intervals");
    const node = hasTree ? this.#currentNode(tree) : 0;
    const showsNode =
      tree.exists &&
      (this.#nodes.chosen > 0 || (tree.isAlive && !scene.episode.has("candidate points")));
    this.#key = [];
    plane.clear();

    const { left, right } = tree.slab(node);
    const [from, to] = [tree.events[left], tree.events[right]];
    if (showsNode && from) {
      plane.slab(tree.sweep(from), to ? tree.sweep(to) : Infinity, scene.shear, palette.chosen);
    }
    const inUse = scene.curvesInUse();
    plane.curves(inUse, "#ffe9a3", 9);
    const edges = scene.voronoiEdges();
    plane.curves(edges, `${voronoiColour}aa`, 1);
    problem.sets.forEach(({ name, curves }, i) => {
      plane.curves(curves, setColours[i], showsNode ? 1.2 : 2);
      plane.lonePoints(curves, setColours[i]);
      this.#explain(curves, "━", setColours[i], name.length === 1 ? name.toUpperCase() : name);
    });
    this.#explain(edges, "─", voronoiColour, "Voronoi edges");
    if (showsNode) this.#drawLists(tree, node);
    this.#drawPoints(scene);
    this.#explain(inUse, "▬", "#f5cf52", "in use in this tick");

    byId("geometry-stage").textContent = this.cursor.trace.phaseAt(
      Math.min(this.cursor.tick, this.cursor.trace.end - 1),
    ).name;
    byId("geometry-key").replaceChildren(...this.#key);
    this.#fillNodePanel(tree, node);
  }

  /**
   * @param {Tree} tree
   * @param {number} curve
   */
  #colourOf(tree, curve) {
    if (tree.scene.isVoronoi)
      return curve < tree.redCount ? voronoiColour : setColours[tree.scene.source];
    return tree.isCheck ? palette.ink : setColours[curve < tree.redCount ? 0 : 1];
  }

  /**
   * @param {Tree} tree
   * @param {number} node
   */
  #drawLists(tree, node) {
    const { covers, ends } = tree.lists(node);
    const listed = [...covers, ...ends];
    for (const [position, number] of listed.entries()) {
      const curve = tree.scene.curves[number];
      const width = position < covers.length ? 3.5 : 2;
      if (curve) this.plane.curves([curve], this.#colourOf(tree, number), width);
    }
    for (const number of listed.length <= mostLabels ? listed : []) {
      const curve = tree.scene.curves[number];
      const share = covers.includes(number) && !tree.scene.isVoronoi ? 0 : 0.5;
      if (curve)
        this.plane.labelCurve(tree.nameOf(number), curve, share, this.#colourOf(tree, number));
    }
    this.#explain(
      [node],
      "▮",
      `${palette.chosen}55`,
      `slab of node ${node}, its cover-list in bold`,
    );
  }

  /** @param {Scene} scene */
  #drawPoints(scene) {
    const { plane } = this;
    const [candidates, firsts, lasts] = [
      scene.candidates(),
      scene.outermost("first"),
      scene.outermost("last"),
    ];
    if (firsts.length === 0) {
      plane.dots(candidates, 2.5, palette.faint, palette.faint);
      this.#explain(candidates, "•", palette.faint, "candidates");
    }
    const measured = [...scene.measured("critical distances"), ...scene.measured("end distances")];
    if (measured.length === 0) {
      plane.dots(lasts, 5.5, "#fff", palette.ink);
      plane.dots(firsts, 2.8, palette.ink, palette.ink);
      this.#explain(firsts, "●", palette.ink, "first point");
      this.#explain(lasts, "○", palette.ink, "last point");
    }
    for (const { at, distance } of measured.length <= mostCircles && !scene.isAnswered
      ? measured
      : []) {
      plane.circle(at, distance, `${palette.writeStrong}55`);
    }
    plane.dots(
      measured.map(({ at }) => at),
      3.5,
      palette.writeStrong,
      "#fff",
    );
    this.#explain(measured, "●", palette.writeStrong, "critical points");
    scene.answers.forEach((pair, i) => {
      const distance = Number(pair.distance.toPrecision(6));
      plane.circle(pair.from, pair.distance, palette.faint);
      plane.curves([pair], palette.ink, 2.5);
      plane.dots([pair.to], 3.5, "#fff", palette.ink);
      plane.dots([pair.from], 5, setColours[i % 2], palette.ink);
      plane.label(String(distance), pointAlong(pair, 0.5), palette.ink);
      this.#explain(
        [pair],
        "◉",
        setColours[i % 2],
        `${i % 2 === 0 ? "A to B" : "B to A"}: ${distance}`,
      );
    });
  }

  /**
   * @param {Tree} tree
   * @param {number} node 0 for none.
   */
  #fillNodePanel(tree, node) {
    this.#select.disabled = node === 0;
    const { covers, ends } = tree.exists ? tree.lists(node) : { covers: [], ends: [] };
    const names = (/** @type {number[]} */ curves) =>
      present(
        [true, false].map((red) => {
          const own = curves.filter((curve) => curve < tree.redCount === red);
          return own.length > 0 ? own.map((curve) => tree.nameOf(curve)).join(" ") : undefined;
        }),
      ).join("  and  ") || "empty";
    byId("node-lists").textContent = tree.exists
      ? `Cover-lists: ${names(covers)}\nEnd-lists: ${names(ends)}`
      : "No segment tree stands at this tick.";
    const canvas = typedById("intervals", HTMLCanvasElement);
    canvas.style.visibility = node === 0 || tree.isCheck ? "hidden" : "visible";
    const colour = setColours[tree.scene.isVoronoi ? tree.scene.source : 1];
    drawIntervals(canvas, tree.scene.episode, node, (curve) => tree.nameOf(curve), colour);
  }
}

/** @param {Cursor} cursor */
export function connectGeometry(cursor) {
  const memory = new Memory(cursor.trace);
  const problem = new Problem(memory);
  const hasIntervals = memory
    .all("rank intervals")
    .some((array) => memory.cells(array)[0]?.tree !== undefined);
  if (problem.sets.length === 0 && !hasIntervals) return;
  byId("geometry-panel").hidden = false;
  byId("geometry-panel").classList.toggle("intervals-only", problem.sets.length === 0);
  byId("node-panel").hidden = !hasIntervals && memory.all("red covers").length === 0;
  document.querySelector("main")?.classList.add("with-geometry");
  const panel = new GeometryPanel(cursor, problem);
  cursor.watch(() => panel.draw());
}
