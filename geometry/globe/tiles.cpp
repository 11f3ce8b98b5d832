#include <lockstep/geometry/globe/tiles.hpp>

#include <lockstep/geometry/globe/planes.hpp>
#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/pram/interruption.hpp>

namespace lockstep::detail {
namespace {

class TileSearch {
 public:
  TileSearch(Native& machine, const GlobeFeature& source, const GlobeFeature& target, double& found,
             double limit)
      : machine_(machine),
        geodesy_(source.geodesy),
        tree_(source.pieces()),
        target_(target),
        found_(found),
        limit_(limit) {}

  void run() { visit(tile_of(tree_.root())); }

 private:
  using Subtree = GlobeTree<GlobeArc>::Subtree;

  struct Tile {
    Subtree part;  ///< Below the tree's leaves, its node is 0.
    GlobePoint centre;
    double radius;
    double apart;  ///< From the centre to the target.
  };

  [[nodiscard]] Tile tile_of(const Subtree& part) const {
    const GlobeExtent extent = part.node > 0 ? tree_.extent(part) : extent_of(geodesy_, part.items);
    return {part, extent.centre, extent.radius, target_.metres_from(extent.centre)};
  }

  void visit(const Tile& tile) {
    // With the error of a plane, so that the order of the tiles changes nothing.
    if ((tile.apart + tile.radius) * (1 + 2 * plane_error) <= found_ || found_ > limit_) return;
    poll_interruption();
    if (is_small(tile)) return measure(tile);
    std::array halves = tile.part.halves();
    std::array<GlobeArc, 2> halved;
    if (tile.part.items.size() == 1) {
      const GlobeArc& arc = tile.part.items.front();
      const GlobePoint middle = geodesy_.middle_of(arc);
      halved = {{{arc.from, middle}, {middle, arc.to}}};
      halves = Subtree{0, halved}.halves();
    }
    if (tile.part.is_leaf()) halves[0].node = halves[1].node = 0;
    const Tile one = tile_of(halves[0]);
    const Tile other = tile_of(halves[1]);
    const bool is_first = one.apart + one.radius >= other.apart + other.radius;
    visit(is_first ? one : other);
    visit(is_first ? other : one);
  }

  /// No point of the tile has its nearest one farther from the centre.
  static double reach_of(const Tile& tile) { return tile.apart + 2 * tile.radius; }

  [[nodiscard]] bool is_small(const Tile& tile) const {
    constexpr std::size_t most_arcs = 512;
    return tile.part.items.size() <= most_arcs && tile.radius <= geodesy_.piece &&
           equidistant_error(geodesy_, tile.radius, reach_of(tile), tile.apart) <= plane_error;
  }

  void measure(const Tile& tile) {
    const std::vector<GlobeArc> near = target_.pieces_near(tile.centre, reach_of(tile));
    const auto in = [&](const auto& plane, auto... bend) {
      return hausdorff(machine_, plane.image_of(tile.part.items, bend...),
                       plane.image_of(near, bend...), {.directed = true})
          .distance;
    };
    const double bend = geodesy_.bend_beside(tile.apart - tile.radius);
    found_ = std::max(found_, reach_of(tile) <= geodesy_.nearby
                                  ? in(TangentPlane(geodesy_, tile.centre))
                                  : in(EquidistantPlane(geodesy_, tile.centre), bend));
  }

  Native& machine_;
  const Geodesy& geodesy_;
  const GlobeTree<GlobeArc>& tree_;
  const GlobeFeature& target_;
  double& found_;
  double limit_;
};

}  // namespace

double hausdorff_by_tiles(Native& machine, const GlobeFeature& a, const GlobeFeature& b,
                          bool directed, double limit) {
  double found = 0;
  TileSearch(machine, a, b, found, limit).run();
  if (!directed) TileSearch(machine, b, a, found, limit).run();
  return found;
}

}  // namespace lockstep::detail
