#include <lockstep/geometry/globe/feature.hpp>

namespace lockstep::detail {
namespace {

std::vector<GlobeArc> arcs_of(const Geodesy& geodesy, std::span<const Segment> degrees) {
  std::vector<GlobeArc> arcs;
  arcs.reserve(degrees.size());
  for (std::size_t i = 0; i < degrees.size(); ++i) {
    const auto& [from, to] = degrees[i];
    const bool continues = i > 0 && from == degrees[i - 1].to;
    arcs.push_back({continues ? arcs.back().to : geodesy.point_at(from), geodesy.point_at(to)});
  }
  return arcs;
}

void cut(const Geodesy& geodesy, const GlobeArc& arc, std::vector<GlobeArc>& pieces) {
  if (arc.chord() <= geodesy.piece) return pieces.push_back(arc);
  const GlobePoint middle = geodesy.middle_of(arc);
  cut(geodesy, {arc.from, middle}, pieces);
  cut(geodesy, {middle, arc.to}, pieces);
}

GlobePoint nearest_on_chord(const GlobeArc& arc, GlobePoint point) {
  const GlobePoint along = arc.to - arc.from;
  const double ahead = along.dot(point - arc.from);
  if (ahead <= 0) return arc.from;
  return ahead >= along.squared() ? arc.to : arc.from + ahead / along.squared() * along;
}

/// Lower bounds on the distances from one point.
struct LeastFrom {
  double operator()(const GlobeExtent& extent) const {
    return least_metres(geodesy, {point, point}, point, extent);
  }
  double operator()(const GlobeArc& piece) const {
    const GlobePoint nearest = nearest_on_chord(piece, point);
    const double in_space = (nearest - point).length() - geodesy.bulge_over(piece.chord());
    if (in_space < geodesy.nearly_straight) return std::max(0.0, in_space);
    return std::max(in_space, geodesy.metres(point, piece.from) - piece.chord());
  }

  const Geodesy& geodesy;
  GlobePoint point;
};

}  // namespace

GlobeFeature::GlobeFeature(const Geodesy& on, std::span<const Segment> degrees)
    : geodesy(on), arcs(arcs_of(on, degrees)), box(GlobeBox::around(arcs)) {}

const GlobeTree<GlobeArc>& GlobeFeature::pieces() const {
  std::call_once(is_indexed_, [&] {
    std::vector<GlobeArc> all;
    all.reserve(arcs.size());
    for (const GlobeArc& arc : arcs) cut(geodesy, arc, all);
    // With no fork, since a thread that waited for one might take a pair that waits for this.
    pieces_ = std::make_unique<GlobeTree<GlobeArc>>(geodesy, std::move(all));
  });
  return *pieces_;
}

double GlobeFeature::metres_from(GlobePoint point) const {
  double least = unbounded;
  pieces().search(LeastFrom{geodesy, point}, least, [&](const GlobeArc& piece) {
    least = std::min(least, geodesy.metres(point, geodesy.above(nearest_on_chord(piece, point))));
  });
  return least * (1 + 2e-6) + 2 * geodesy.slack;
}

std::vector<GlobeArc> GlobeFeature::pieces_near(GlobePoint point, double reach) const {
  std::vector<GlobeArc> found;
  pieces().search(LeastFrom{geodesy, point}, reach,
                  [&](const GlobeArc& piece) { found.push_back(piece); });
  return found;
}

bool GlobeFeature::may_be_near(GlobePoint point, double reach) const {
  pieces().search(LeastFrom{geodesy, point}, reach, [&](const GlobeArc&) { reach = -1; });
  return reach < 0;
}

}  // namespace lockstep::detail
