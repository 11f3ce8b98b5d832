// The geometry panel of first-last intersection and the Hausdorff distance. It follows the run: each
// layer appears as the arrays that hold it are written.
import { diagramOf } from "./diagram.js";
import { byId, counted, typedById } from "./dom.js";
import { Drawing, answerSentence, setColours } from "./drawing.js";
import { drawIntervals } from "./intervals.js";
import { Memory, mostCellsDrawn } from "./memory.js";
import { Plane } from "./plane.js";
import { Problem } from "./problem.js";
import { Scene } from "./scene.js";
import { Tree } from "./tree.js";

/** @import { Cursor } from "./cursor.js" */
/** @import { Point } from "./shapes.js" */

const mostNodesOffered = 500;

class GeometryPanel {
  #select = typedById("node", HTMLSelectElement);
  /** The episode for which the list of nodes was made. */
  #nodes = { episode: -1, notable: [1] };
  /** The cursor's node, and the episode in which it was chosen. */
  #choice = { node: 0, episode: -1 };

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
    this.#select.onchange = () => cursor.choose({ node: Number(this.#select.value) });
  }

  /**
   * Each further click goes up to the next node that has a cover-list.
   * @param {Point} point
   */
  #chooseNodeOver(point) {
    const tree = new Tree(new Scene(this.problem, this.cursor));
    const nodes = tree.nodesOver(point).filter((node) => this.#nodes.notable.includes(node));
    if (!tree.exists || nodes.length === 0) return;
    this.cursor.choose({ node: nodes[(nodes.indexOf(this.cursor.node) + 1) % nodes.length] });
  }

  /**
   * A number means another node in another tree, and so a choice ends with its episode.
   * @param {number} episode
   */
  #dropStaleChoice(episode) {
    const { cursor } = this;
    if (cursor.node === this.#choice.node && episode !== this.#choice.episode) cursor.node = 0;
    this.#choice = { node: cursor.node, episode };
  }

  /** @param {Tree} tree */
  #currentNode(tree) {
    const { first } = tree.scene.episode;
    if (this.#nodes.episode !== first) {
      this.#nodes = { episode: first, notable: tree.notableNodes() };
      this.#select.replaceChildren();
    }
    const { notable } = this.#nodes;
    const node = notable.includes(this.cursor.node) ? this.cursor.node : (notable[0] ?? 1);
    if (this.#select.value !== String(node)) {
      const offered = new Set([node, ...notable.slice(0, mostNodesOffered)]);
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

  draw() {
    const { tick, trace, viewpoint } = this.cursor;
    const scene = new Scene(this.problem, this.cursor);
    this.#dropStaleChoice(scene.episode.first);
    const diagram = diagramOf(scene);
    const tree = new Tree(scene);
    const node = tree.exists || scene.episode.has("rank intervals") ? this.#currentNode(tree) : 0;
    const treeMatters = tree.isAlive && !scene.episode.has("candidate points");
    const showsNode = tree.exists && (treeMatters || this.cursor.node > 0);
    // First, because the plane gets the room that these leave.
    this.#fillNodePanel(tree, node);
    byId("geometry-answer").hidden = scene.answers.length === 0;
    byId("geometry-answer").textContent = answerSentence(scene.answers);
    const { name } = trace.phaseAt(Math.min(tick, trace.end - 1), viewpoint);
    const { round, rounds, insertedSites, siteCount } = diagram;
    byId("geometry-stage").textContent =
      diagram.isGrowing && !trace.run.filtered
        ? `${name} · round ${round} of ${rounds} · ${insertedSites.length} of ${siteCount} sites`
        : name;

    const drawing = new Drawing(this.plane, scene);
    if (showsNode) drawing.slab(tree, node);
    drawing.curvesInUse();
    drawing.sets(diagram.isGrowing ? "faint" : showsNode ? "thin" : "bold");
    drawing.diagram(diagram);
    if (showsNode) drawing.lists(tree, node);
    drawing.points();
    drawing.answers();
    byId("geometry-key").replaceChildren(...drawing.key);
  }

  /**
   * @param {Tree} tree
   * @param {number} node 0 for none.
   */
  #fillNodePanel(tree, node) {
    byId("node-panel").hidden = node === 0;
    if (node === 0) return;
    const { covers, ends } = tree.lists(node);
    const names = (/** @type {number[]} */ curves) =>
      [true, false]
        .map((red) => curves.filter((curve) => curve < tree.redCount === red))
        .filter((own) => own.length > 0)
        .map((own) => own.map((curve) => tree.nameOf(curve)).join(" "))
        .join("  and  ") || "empty";
    byId("node-lists").textContent = `Cover-lists: ${names(covers)}\nEnd-lists: ${names(ends)}`;
    const canvas = typedById("intervals", HTMLCanvasElement);
    canvas.hidden = tree.isCheck;
    const colour = setColours[tree.scene.isVoronoi ? tree.scene.source : 1];
    drawIntervals(canvas, tree.scene.episode, node, (curve) => tree.nameOf(curve), colour);
  }
}

/**
 * Says why nothing is drawn, if the run has curves.
 * @param {Memory} memory
 */
function explainAbsence(memory) {
  const { arrays } = memory.trace.run;
  const inputs = memory
    .declared("curves")
    .map((array) => arrays[array])
    .filter(({ loaded, size }) => loaded && size > 0);
  if (inputs.length === 0) return;
  const reason = inputs.some(({ size }) => size > mostCellsDrawn)
    ? `it has more than ${counted(mostCellsDrawn, "curve")}`
    : "its curves were not recorded";
  byId("caveats").append(` The geometry is not drawn, as ${reason}.`);
  byId("caveats").hidden = false;
}

/** @param {Cursor} cursor */
export function connectGeometry(cursor) {
  const memory = new Memory(cursor.trace);
  const problem = new Problem(memory);
  const hasIntervals = memory
    .declared("intervals")
    .some((array) => memory.cells(array)[0]?.tree !== undefined);
  if (problem.sets.length === 0 && !hasIntervals) return explainAbsence(memory);
  byId("geometry-panel").hidden = false;
  byId("geometry-panel").classList.toggle("intervals-only", problem.sets.length === 0);
  byId("machine").append(byId("source-panel"), byId("inspector"));
  document.querySelector("main")?.classList.add("with-geometry");
  const panel = new GeometryPanel(cursor, problem);
  cursor.watch(() => panel.draw());
}
