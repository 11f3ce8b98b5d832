// Draws the declared arrays as arrows, lists, a forest, a graph, or as a matrix.
import { byId, clamp, counted, element, svgElement } from "./dom.js";
import { heatCells, mostHeatCells } from "./heat.js";
import { lossNotes } from "./provenance.js";
import { Structures, mostEdges, mostNodes } from "./structures.js";
import { briefText, noIndex } from "./values.js";
import { choosable, refill } from "./widgets.js";

/** @import { Cursor } from "./cursor.js" */
/** @import { Place } from "./placement.js" */

const markColours = ["#7fb2f0", "#f4a9c0", "#9fd48a", "#f2cf66", "#c3a6f2", "#7fd6d6", "#e9a67a"];

/**
 * Gives each distinct mark a colour, in order of first appearance.
 * @param {unknown[]} marks
 */
function coloursOf(marks) {
  const distinct = [...new Set(marks)].filter((mark) => mark !== false && mark !== noIndex);
  return marks.map((mark) => {
    if (mark === undefined || !distinct.includes(mark)) return "";
    // Small numbers keep their colour, whatever the others do.
    const isSmall = distinct.every((one) => one === undefined || Number(one) < markColours.length);
    return (
      markColours[(isSmall ? Number(mark) : distinct.indexOf(mark)) % markColours.length] ?? ""
    );
  });
}

class Picture {
  #box = byId("picture");
  #radius = 10;
  /** @type {Place[]} In pixels. */
  #places = [];

  /**
   * @param {Cursor} cursor
   * @param {Structures} structures
   */
  constructor(cursor, structures) {
    this.cursor = cursor;
    this.trace = cursor.trace;
    this.structures = structures;
  }

  /** @param {number[]} offered */
  #choose(offered) {
    const { structures, cursor } = this;
    const chosen = offered.find((array) => structures.memory.nameOf(array) === cursor.picture);
    const isBegun = (/** @type {number} */ array) =>
      structures.arrays[array].size > mostHeatCells ||
      structures.values(array, cursor.tick).some((value) => value !== undefined);
    // What a program makes later is what it works on.
    return chosen ?? offered.findLast(isBegun) ?? offered.at(-1);
  }

  /**
   * For each cell of an array that this tick touches, the mark of its accesses.
   * @param {number} array
   */
  #touched(array) {
    const byIndex = this.trace.marksByIndex(this.trace.accessesTo([array], this.cursor.tick));
    return new Map([...byIndex].map(([index, own]) => [index, this.trace.verbOf(own[0])]));
  }

  /**
   * @param {SVGElement} picture
   * @param {number[]} arrays Those that it draws.
   */
  #show(picture, arrays) {
    const { trace, tick } = this.cursor;
    refill(this.#box, picture);
    byId("picture-note").append(...lossNotes(trace, trace.accessesTo(arrays, tick)));
  }

  draw() {
    const { structures } = this;
    const { tick } = this.cursor;
    const offered = structures.at(tick);
    const array = this.#choose(offered);
    byId("picture-note").replaceChildren();
    refill(byId("picture-choice"), ...offered.map((one) => this.#tab(one, one === array)));
    /** @type {(text: string) => void} */
    const say = (text) => this.#box.replaceChildren(element("p", { className: "hint" }, text));
    if (
      this.trace.lacksAccesses &&
      array !== undefined &&
      !structures.memory.cells(array).some((cell) => cell !== undefined)
    )
      return say("The picture needs the array's contents, which were not recorded.");
    if (array === undefined) return say("No list, tree or graph exists at this tick.");
    const { size, count: columns = 0 } = structures.arrays[array];
    if (structures.kindOf(array) === "matrix") {
      if (size > mostHeatCells || columns === 0)
        return say(`A matrix is drawn up to ${counted(mostHeatCells, "cell")}.`);
      const room = { width: this.#box.clientWidth, height: this.#box.clientHeight };
      const heat = svgElement("svg", {});
      heat.append(
        ...heatCells(structures.values(array, tick), columns, this.#touched(array), room),
      );
      return this.#show(heat, [array]);
    }
    const ground = structures.groundOf(array, tick);
    const count = structures.nodesOf(array);
    if (count > mostNodes || structures.arrays[ground].size > mostEdges) {
      return say(`Pictures have at most ${mostNodes} nodes and ${counted(mostEdges, "edge")}.`);
    }
    this.#place(structures.places(ground));
    const isGraph = (/** @type {number} */ one) => structures.kindOf(one) === "graph";
    const picture = svgElement("svg", {});
    const head = svgElement("marker", {
      id: "head",
      viewBox: "0 0 8 8",
      refX: 7,
      refY: 4,
      markerWidth: 7,
      markerHeight: 7,
      markerUnits: "userSpaceOnUse",
      orient: "auto",
    });
    head.append(svgElement("path", { d: "M0 0 8 4 0 8z" }));
    picture.append(
      head,
      ...(isGraph(ground) ? this.#edges(ground) : []),
      ...(isGraph(array) ? [] : this.#arrows(array, isGraph(ground))),
      ...this.#nodes(array, count),
    );
    this.#show(picture, [
      array,
      structures.marks("vertex-marks", count, tick),
      structures.marks("edge-marks", structures.arrays[ground].size, tick),
    ]);
  }

  /**
   * @param {number} array
   * @param {boolean} isShown
   */
  #tab(array, isShown) {
    const name = this.structures.memory.nameOf(array);
    // A second click on the chosen name lets the picture follow the run again.
    const toggle = () => this.cursor.choose({ picture: this.cursor.picture === name ? "" : name });
    return choosable(element("button", { ariaPressed: String(isShown) }, name), name, toggle);
  }

  /** @param {Place[]} places */
  #place(places) {
    const margin = 18;
    const [width, height] = [
      this.#box.clientWidth - 2 * margin,
      this.#box.clientHeight - 2 * margin,
    ];
    this.#places = places.map(({ x, y }) => ({ x: margin + x * width, y: margin + y * height }));
    const gaps = this.#places.map((p, i) =>
      Math.min(
        ...this.#places.map((q, j) => (i === j ? Infinity : Math.hypot(p.x - q.x, p.y - q.y))),
      ),
    );
    this.#radius = clamp(gaps.sort((a, b) => a - b)[gaps.length >> 2] * 0.38, 2.5, 12);
  }

  /** @param {number} graph */
  #edges(graph) {
    const { tick } = this.cursor;
    const edges = this.structures.edges(graph, tick);
    const marks = this.structures.marks("edge-marks", edges.length, tick);
    const colours = marks < 0 ? [] : coloursOf(this.structures.values(marks, tick));
    const touched = this.#touched(graph);
    return edges.flatMap((edge, index) => {
      if (!edge) return [];
      const [p, q] = [this.#places[edge.from], this.#places[edge.to]];
      const d = p === q ? `M${p.x} ${p.y}c-28 -30 28 -30 0 0` : `M${p.x} ${p.y}L${q.x} ${q.y}`;
      const line = svgElement("path", {
        d,
        class: `edge ${colours[index] ? "marked" : (touched.get(index) ?? "")}`,
        "data-from": edge.from,
        "data-to": edge.to,
      });
      line.style.stroke = colours[index] ?? "";
      if (edge.weight === undefined || this.#radius < 7) return [line];
      const middle = { x: (p.x + q.x) / 2, y: (p.y + q.y) / 2, class: "weight" };
      return [line, svgElement("text", middle, briefText(JSON.stringify(edge.weight)))];
    });
  }

  /**
   * @param {number} array
   * @param {boolean} overEdges Then they bend, so as not to hide those.
   */
  #arrows(array, overEdges) {
    const touched = this.#touched(array);
    const isRow = this.#places.every(({ y }) => y === this.#places[0].y);
    return this.structures.values(array, this.cursor.tick).flatMap((to, from) => {
      const [p, q] = [this.#places[from], Number.isInteger(to) ? this.#places[to] : undefined];
      if (!q || from === to) return [];
      const [dx, dy] = [q.x - p.x, q.y - p.y];
      const length = Math.hypot(dx, dy) || 1;
      const room = dx > 0 ? p.y : this.#box.clientHeight - p.y;
      const bend = isRow
        ? Math.min(0.45 * length + 12, 1.8 * room * Math.sqrt(length / this.#box.clientWidth))
        : (overEdges || dy === 0 || dx === 0 ? 0.2 : 0.08) * length;
      const control = {
        x: p.x + dx / 2 + (dy / length) * bend,
        y: p.y + dy / 2 - (dx / length) * bend,
      };
      const back = (this.#radius + 1) / (Math.hypot(control.x - q.x, control.y - q.y) || 1);
      const tip = `${q.x + (control.x - q.x) * back} ${q.y + (control.y - q.y) * back}`;
      const d = `M${p.x} ${p.y}Q${control.x} ${control.y} ${tip}`;
      return [
        svgElement("path", {
          d,
          class: `arrow ${touched.get(from) ?? ""}`,
          "data-from": from,
          "data-to": to,
        }),
      ];
    });
  }

  /**
   * @param {number} array
   * @param {number} count
   */
  #nodes(array, count) {
    const { structures, cursor } = this;
    const kind = structures.kindOf(array);
    const links = kind === "graph" ? [] : structures.values(array, cursor.tick);
    const marks = structures.marks("vertex-marks", count, cursor.tick);
    const values = marks < 0 ? [] : structures.values(marks, cursor.tick);
    const colours = coloursOf(values);
    const owner = kind === "graph" ? marks : array;
    const touched = new Map([...this.#touched(marks), ...this.#touched(owner)]);
    // In a graph, numbers beside the nodes would be taken for weights.
    const hasNumbers = this.#radius >= 6 && kind !== "graph";
    return this.#places.map(({ x, y }, index) => {
      const state =
        kind !== "forest"
          ? ""
          : links[index] === index
            ? "root"
            : links[index] === noIndex
              ? "removed"
              : "";
      const node = svgElement("g", {
        class: `node ${state} ${touched.get(index) ?? ""}`,
        transform: `translate(${x} ${y})`,
      });
      const circle = svgElement("circle", { r: this.#radius });
      circle.style.fill = colours[index] ?? "";
      node.append(circle, svgElement("title", {}, `node ${index}`));
      if (this.#radius >= 6)
        node.append(
          svgElement("text", { "font-size": Math.min(11, 1.15 * this.#radius) }, String(index)),
        );
      if (hasNumbers && typeof values[index] === "number" && values[index] !== noIndex) {
        node.append(
          svgElement("text", { y: this.#radius + 7, class: "mark" }, String(values[index])),
        );
      }
      if (owner >= 0)
        choosable(node, String(index), () => cursor.chooseCell({ array: owner, index }));
      return node;
    });
  }
}

/** @param {Cursor} cursor */
export function connectPicture(cursor) {
  const structures = new Structures(cursor.trace);
  if (!structures.exist) return;
  byId("picture-panel").hidden = false;
  const picture = new Picture(cursor, structures);
  cursor.watch(() => picture.draw());
}
