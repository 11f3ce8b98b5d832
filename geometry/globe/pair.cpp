#include <lockstep/geometry/globe/pair.hpp>

#include <lockstep/geometry/frechet.hpp>
#include <lockstep/geometry/globe/planes.hpp>
#include <lockstep/geometry/globe/tiles.hpp>
#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/small_pair.hpp>
#include <lockstep/pram/detail/borrow.hpp>

namespace lockstep::detail {
namespace {

/// A pair as it is seen from the centre of its smaller feature.
struct Outlook {
  Outlook(const GlobeFeature& a, const GlobeFeature& b) {
    const auto [small, large] = std::ranges::minmax(
        {extent_of(a.geodesy, a.arcs), extent_of(a.geodesy, b.arcs)}, {},
        [](const GlobeExtent& extent) { return std::pair(extent.radius, extent.centre); });
    const double between = a.geodesy.metres(small.centre, large.centre);
    centre = small.centre;
    radius = small.radius;
    least = between - small.radius - large.radius;
    most = std::min(between + small.radius + large.radius, a.geodesy.half_turn);
    error =
        equidistant_error(a.geodesy, small.radius, between + large.radius, between - large.radius);
  }

  GlobePoint centre;
  double radius;
  double least;  ///< Of all distances between the features' points.
  double most;
  double error;  ///< Of the equidistant plane.
};

double longer_end(const GlobeFeature& a, const GlobeFeature& b) {
  return std::max(a.geodesy.metres(a.arcs.front().from, b.arcs.front().from),
                  a.geodesy.metres(a.arcs.back().to, b.arcs.back().to));
}

bool has_gap(const FlatPair& flat) {
  return after_gap(flat.a) != nullptr || after_gap(flat.b) != nullptr;
}

/// A small pair is spared the checks of the public function, which would add a fifth to its time.
double hausdorff_of(Native& machine, const FlatPair& flat, bool directed) {
  if (!is_small_pair(flat.a.size(), flat.b.size())) {
    return hausdorff(machine, flat.a, flat.b, {.directed = directed}).distance;
  }
  const auto [forth, back] =
      measure_small_pair(machine, borrow<Segment>(machine, "a", flat.a),
                         borrow<Segment>(machine, "b", flat.b), directed, std::nullopt);
  return std::max(forth ? forth->distance : 0, back ? back->distance : 0);
}

FrechetResult frechet_of(Native& machine, const FlatPair& flat) {
  const auto vertices_of = [](std::span<const Segment> line) {
    std::vector<Point> vertices(line.size() + 1, line.front().from);
    std::ranges::transform(line, vertices.begin() + 1, &Segment::to);
    return vertices;
  };
  return frechet(machine, vertices_of(flat.a), vertices_of(flat.b));
}

/// A walk cannot be cut into tiles. But every plane gives an upper bound, and the Hausdorff
/// distance a lower one. They mostly meet in a second plane, around the longest leash of the first.
GlobeDistance frechet_of_long_lines(Native& machine, const GlobeFeature& a, const GlobeFeature& b,
                                    double limit) {
  if (a.arcs == b.arcs) return {0};
  const Geodesy& geodesy = a.geodesy;
  double low = std::max(longer_end(a, b), hausdorff_by_tiles(machine, a, b, false, limit));
  if (low > limit) return {};
  const Outlook outlook(a, b);
  // No leash is longer than the way to the smaller line and across it.
  double high = std::min(outlook.most, low + 2 * outlook.radius);
  double leash = low;
  GlobePoint centre = outlook.centre;
  for (int round = 0; round < 2 && high > low * (1 + plane_error / 4); ++round) {
    const EquidistantPlane plane(geodesy, centre);
    const double bend = geodesy.bend_beside(low);
    const FlatPair flat{plane.image_of(a.arcs, bend), plane.image_of(b.arcs, bend)};
    if (has_gap(flat)) break;
    const auto [distance, from, to] = frechet_of(machine, flat);
    if (round == 0) low = std::max(low, distance / (1 + outlook.error));
    centre = geodesy.middle_of({plane.point_at(from), plane.point_at(to)});
    if (distance <= high) leash = geodesy.metres(plane.point_at(from), plane.point_at(to));
    high = std::min(high, distance);
  }
  leash = std::max(leash, low);
  const double off = std::max(high - leash, leash - low) - geodesy.slack;
  return {leash, tile_error + std::max(0.0, off) / std::max(leash, geodesy.slack)};
}

bool has_far_vertex(const GlobeFeature& source, const GlobeFeature& target, double limit) {
  if (target.is_short()) return false;
  const double reach = limit * (1 + 2 * plane_error) + 2 * source.geodesy.slack;
  for (std::size_t i = 0; i < source.arcs.size(); i += 1 + source.arcs.size() / 16) {
    if (!target.may_be_near(source.arcs[i].to, reach)) return true;
  }
  return false;
}

/// Tries the ends and a few vertices.
bool is_plainly_beyond(const GlobeFeature& a, const GlobeFeature& b, const ManyOptions& options,
                       double limit) {
  if (options.measure == Measure::frechet && less_errors(a.geodesy, longer_end(a, b)) > limit) {
    return true;
  }
  return has_far_vertex(a, b, limit) || (!options.directed && has_far_vertex(b, a, limit));
}

}  // namespace

std::optional<FlatPair> in_tangent_plane(const GlobeFeature& a, const GlobeFeature& b) {
  const GlobeBox box = a.box.with(b.box);
  const double reach = (box.high - box.low).length() / 2;
  if (reach > a.geodesy.nearby) return std::nullopt;
  const TangentPlane plane(a.geodesy, a.geodesy.above(box.middle()));
  return FlatPair{plane.image_of(a.arcs), plane.image_of(b.arcs), plane.error(reach)};
}

std::optional<FlatPair> in_one_plane(const GlobeFeature& a, const GlobeFeature& b,
                                     Measure measure) {
  const Geodesy& geodesy = a.geodesy;
  const auto [fewer, more] = std::minmax({a.arcs.size(), b.arcs.size()});
  const bool has_tiles = measure == Measure::hausdorff;
  // Tiles leave out most of a long feature that meets a short one.
  if (has_tiles && GlobeFeature::is_short(fewer) && more > 256) return std::nullopt;
  if (std::optional<FlatPair> flat = in_tangent_plane(a, b)) return flat;
  if (has_tiles && !GlobeFeature::is_short(more)) return std::nullopt;
  const Outlook outlook(a, b);
  if (outlook.error > plane_error || (has_tiles && outlook.least < geodesy.nearby)) {
    return std::nullopt;
  }
  const EquidistantPlane plane(geodesy, outlook.centre);
  const double bend = geodesy.bend_beside(has_tiles ? outlook.least : longer_end(a, b));
  FlatPair flat{plane.image_of(a.arcs, bend), plane.image_of(b.arcs, bend),
                outlook.error + plane_error / 2};
  if (!has_tiles && has_gap(flat)) return std::nullopt;
  return flat;
}

GlobeDistance distance_on_globe(Native& machine, const GlobeFeature& a, const GlobeFeature& b,
                                const ManyOptions& options, double limit) {
  if (limit < unbounded && is_plainly_beyond(a, b, options, limit)) return {};
  const bool is_frechet = options.measure == Measure::frechet;
  if (const std::optional<FlatPair> flat = in_one_plane(a, b, options.measure)) {
    return {is_frechet ? frechet_of(machine, *flat).distance
                       : hausdorff_of(machine, *flat, options.directed),
            flat->error};
  }
  if (is_frechet) return frechet_of_long_lines(machine, a, b, limit);
  return {hausdorff_by_tiles(machine, a, b, options.directed, limit), tile_error};
}

}  // namespace lockstep::detail
