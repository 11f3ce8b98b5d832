// The Voronoi diagram in a trace of release 0.1, which inserted sites into one mesh. Vertex v has the
// ports 3v to 3v + 2, port j lies opposite its site j, and an edge is two ports that name each other.
import { bisectorBetween, present } from "./shapes.js";

/** @import { Scene } from "./scene.js" */

/** The first sites are distant points that bound every other cell. */
const frameSize = 4;

export class InsertedDiagram {
  /** @param {Scene} scene */
  constructor(scene) {
    const { episode } = scene;
    this.scene = scene;
    this.vertices = this.#grown("mesh vertices");
    this.ports = this.#grown("ports");
    this.isGrowing = episode.has("mesh vertices") && !episode.has("voronoi vertices");
    /** Each round lists its `legs`: the edges that its sites cut or remove. */
    this.round = episode.arrays("legs").length;
    this.rounds = episode.finished.arrays("legs").length;
    const inserted = episode.cells("inserted");
    this.insertedSites = present(scene.sites.filter((_, i) => i >= frameSize && inserted[i]));
    this.siteCount = scene.sites.length - frameSize;
  }

  /**
   * An array that has filled up is copied to a larger one, and counts until that is done.
   * @param {string} name
   */
  #grown(name) {
    const { episode } = this.scene;
    const older = episode.cells(name, -2);
    return episode.cells(name).map((cell, i) => cell ?? older[i]);
  }

  /**
   * @param {number} port
   * @param {number} twin
   */
  #edge(port, twin) {
    const [from, to] = [port, twin].map((end) => this.vertices[Math.floor(end / 3)]);
    const sites = [1, 2].map((turn) => from?.sites?.[(port + turn) % 3]);
    if (!(Math.max(...sites) >= frameSize)) return undefined;
    return bisectorBetween(
      this.scene.point(from.circle?.centre),
      this.scene.point(to?.circle?.centre),
      sites.map((site) => this.scene.sites[site]),
    );
  }

  edges() {
    const stands = (/** @type {number} */ port) => !this.vertices[Math.floor(port / 3)]?.removed;
    return present(
      this.ports.map((cell, port) => {
        const twin = cell?.twin;
        const joined = port < twin && this.ports[twin]?.twin === port;
        return joined && stands(port) && stands(twin) ? this.#edge(port, twin) : undefined;
      }),
    );
  }

  /** The edges that this round cuts or removes, whole. */
  replacedEdges() {
    return present(
      this.scene.episode.known("legs").map(({ port, twin }) => this.#edge(port, twin)),
    );
  }

  /** The borders of the cells that this round has added. */
  newEdges() {
    const { episode } = this.scene;
    if (episode.arrays("new edges").length < this.round) return [];
    const borders = episode.cells("new edges").filter((edge, i) => edge?.ports && i % 2 === 1);
    return present(borders.map(({ ports }) => this.#edge(ports[0], ports[1])));
  }

  /** The sites of this round. */
  newSites() {
    const sites = new Set(this.scene.episode.known("legs").map(({ site }) => site));
    return present([...sites].map((site) => this.scene.sites[site]));
  }
}
