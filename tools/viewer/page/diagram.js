// The Voronoi diagram as it grows, sample by sample. geometry/voronoi/stage.hpp describes the arrays.
import { InsertedDiagram } from "./inserted_diagram.js";
import { bisectorBetween, present } from "./shapes.js";

/** @import { Episode } from "./memory.js" */
/** @import { Scene } from "./scene.js" */
/** @typedef {SampledDiagram | InsertedDiagram} Diagram */
/** @typedef {{vertices: any[], edges: any[], sites: Set<number>}} Stage */

/** The sites before this one are distant points that bound every other cell. */
const firstGivenSite = 8;

/** @param {Scene} scene */
export function diagramOf(scene) {
  return scene.episode.finished.has("mesh vertices")
    ? new InsertedDiagram(scene)
    : new SampledDiagram(scene);
}

/**
 * The diagram after a round, or before the first. A round that is not over has only some edges.
 * @param {Episode} episode
 * @param {number} round
 * @returns {Stage}
 */
function stageOf(episode, round) {
  const edges = round < 0 ? [] : episode.cells("sample edges", round);
  const given = edges.filter((edge) => edge?.left >= firstGivenSite);
  const sites = given.flatMap(({ left, right }) => [left, right]);
  return {
    vertices: episode.cells("sample vertices", round),
    edges: given,
    sites: new Set(sites.filter((site) => site >= firstGivenSite)),
  };
}

class SampledDiagram {
  /** @param {Scene} scene */
  constructor(scene) {
    const { episode } = scene;
    this.scene = scene;
    this.rounds = episode.finished.arrays("sample edges").length - 1;
    const latest = episode.arrays("sample edges").length - 1;
    const isBeingLinked =
      episode.known("sample edges").length < episode.finished.cells("sample edges", latest).length;
    /** The last round that is over. */
    this.round = Math.max(isBeingLinked && !episode.has("voronoi edges") ? latest - 1 : latest, 0);
    this.isGrowing = latest >= 0 && !episode.has("voronoi edges");
    this.stage = stageOf(episode, this.round);
    this.previous = stageOf(episode, this.round - 1);
    this.insertedSites = this.#shapes([...this.stage.sites]);
    this.siteCount = stageOf(episode.finished, this.rounds).sites.size;
  }

  /** @param {number[]} sites */
  #shapes(sites) {
    return present(sites.map((site) => this.scene.sites[site]));
  }

  /**
   * @param {Stage} stage
   * @param {(edge: {left: number, right: number}) => boolean} wanted
   */
  #curves({ vertices, edges }, wanted = () => true) {
    const at = (/** @type {number} */ vertex) => this.scene.point(vertices[vertex]?.circle?.centre);
    return present(
      edges
        .filter(wanted)
        .map(({ from, to, left, right }) =>
          bisectorBetween(at(from), at(to), [this.scene.sites[left], this.scene.sites[right]]),
        ),
    );
  }

  /** @param {number} site */
  #isNew(site) {
    return site >= firstGivenSite && !this.previous.sites.has(site);
  }

  edges() {
    return this.#curves(this.stage);
  }

  /** The diagram of the sample before, which shows where this round has cut or removed edges. */
  replacedEdges() {
    return this.#curves(this.previous);
  }

  /** The borders of the cells that this round has added. */
  newEdges() {
    return this.#curves(this.stage, ({ left, right }) => this.#isNew(left) || this.#isNew(right));
  }

  /** The sites of this round. */
  newSites() {
    return this.#shapes([...this.stage.sites].filter((site) => this.#isNew(site)));
  }
}
