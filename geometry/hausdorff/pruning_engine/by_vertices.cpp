#include <lockstep/geometry/hausdorff/pruning_engine/by_vertices.hpp>

#include <cstdint>

#include <lockstep/geometry/curves/nearest_point.hpp>

namespace lockstep::detail {
namespace {

/// A vertex with its nearest site.
struct MeasuredVertex {
  Point vertex;
  double distance = unbounded;  ///< As pruning reports it.
  double next = unbounded;      ///< The least that another site gives, if that differs.
  Segment site;
};

/// Finds the farthest vertex of a source, and tries to show that all else is clearly nearer. Then
/// no order of the search and no tie can lead pruning to another point.
template <class Cpu>
class FarthestVertex {
 public:
  FarthestVertex(Cpu& cpu, const IndexedShape& source, const IndexedShape& target,
                 const Frame& frame)
      : cpu_(cpu),
        source_(source),
        frame_(frame),
        search_(cpu, target, frame),
        margin_(64 * frame.slack()) {}

  /// It need not be tight if it stays below `floor`, or begins above `limit`.
  DistanceRange range(double floor, double limit) {
    const Point start = frame_.local(cpu_.read(source_.segments, 0).from);
    const double near_enough = floor - 2 * margin_ - extent_from(start);
    const MeasuredVertex first = measure(start, near_enough, limit + 2 * margin_);
    if (first.distance <= near_enough) return {0, floor - margin_};
    take_in(first);
    if (!find_farthest(limit)) return {std::max(0.0, farthest_.distance - margin_), unbounded};
    const double distance = farthest_.distance;
    const double rest = bound_rest();
    if (rest <= distance - margin_ && farthest_.next > distance + 2 * frame_.slack()) {
      return {distance, distance};
    }
    return {std::max(0.0, distance - margin_), std::max(distance, rest) + margin_};
  }

 private:
  static constexpr int most_visits = 256;

  double extent_from(Point point) {
    if (source_.index != nullptr) return unbounded;
    Box box;
    for (Index i = 0; i < source_.segments.size(); ++i) {
      box = box.with(Box::around(cpu_.read(source_.segments, i)));
    }
    return std::sqrt(frame_.local(box).squared_extent_from(point));
  }

  /// It stops at a site within `enough`, and gives the `radius` if it finds none within that. All
  /// of a frame lies within 4.
  [[gnu::noinline]] MeasuredVertex measure(Point vertex, double enough = -1, double radius = 4) {
    MeasuredVertex found{vertex, radius};
    search_.for_each_within(vertex, radius, 0, [&](const Segment& site) {
      const double distance =
          squared_distance(site, vertex) == 0 ? 0 : nearest_point(site, vertex).distance;
      if (distance > found.distance) found.next = std::min(found.next, distance);
      if (distance < found.distance) found = {vertex, distance, found.distance, site};
      radius = found.distance + 4 * frame_.slack();
      return found.distance > enough;
    });
    return found;
  }

  void take_in(const MeasuredVertex& measured) {
    farthest_ = measured;
    anchor_ = nearest_point(measured.site, measured.vertex).point;
  }

  /// Returns false if it gave up, or passed the limit.
  bool find_farthest(double limit) {
    Point last = farthest_.vertex;
    const auto try_ends = [&](const Segment& segment) {
      for (const Point vertex : {segment.from, segment.to}) {
        cpu_.charge();
        if (std::exchange(last, vertex) == vertex || vertex == farthest_.vertex) continue;
        if (squared_distance(farthest_.site, vertex) <= farthest_.distance * farthest_.distance) {
          continue;
        }
        const MeasuredVertex measured = measure(vertex, farthest_.distance);
        if (measured.distance > farthest_.distance) take_in(measured);
      }
      return farthest_.distance <= limit + margin_;
    };
    return farthest_.distance <= limit + margin_ && for_each_far_segment(try_ends);
  }

  /// Each segment lies within this of one site, but for its way to the farthest vertex.
  double bound_rest() {
    const double clear = farthest_.distance - margin_;
    double rest = -unbounded;
    const bool is_whole = for_each_far_segment([&](const Segment& segment) {
      const auto bound_by = [&](const Segment& site) {
        cpu_.charge();
        const auto at = [&](Point end) {
          const bool is_farthest = end == farthest_.vertex && site == farthest_.site;
          return is_farthest ? -unbounded : std::sqrt(squared_distance(site, end));
        };
        return std::max(at(segment.from), at(segment.to));
      };
      double bound = bound_by(farthest_.site);
      for (const Point end : {segment.from, segment.to}) {
        if (bound > clear) bound = std::min(bound, bound_by(measure(end).site));
      }
      rest = std::max(rest, bound);
      return true;
    });
    if (!is_whole) return unbounded;
    return rest;
  }

  /// Passes over the boxes that lie clearly nearer to the anchor than the farthest vertex does.
  /// Returns false if it gave up, or `visit` did.
  template <class Visit>
  bool for_each_far_segment(const Visit& visit) {
    const auto visit_all = [&](const Array<Segment>& segments, Range range) {
      for (Index i = range.begin; i < range.end; ++i) {
        if (!visit(frame_.local(cpu_.read(segments, i)))) return false;
      }
      return true;
    };
    if (source_.index == nullptr) {
      return visit_all(source_.segments, {0, static_cast<Index>(source_.segments.size())});
    }
    const BoxTree& tree = source_.index->tree;
    const std::size_t first_lowest = tree.first_node(1);
    std::array<std::uint8_t, 11> visited{};  // A bit for each child, at each depth.
    std::size_t depth = 0;
    std::size_t node = 0;
    for (int visits = 0; visits < most_visits; ++visits) {
      const std::size_t k = farthest_child(cpu_.read(tree.nodes, node), visited[depth]);
      if (k == fan_out) {
        if (depth-- == 0) return true;
        node = (node - 1) / fan_out;
        continue;
      }
      visited[depth] |= 1U << k;
      if (node < first_lowest) {
        node = node * fan_out + 1 + k;
        visited[++depth] = 0;
      } else if (!visit_all(tree.segments,
                            cpu_.read(tree.leaves, (node - first_lowest) * fan_out + k))) {
        return false;
      }
    }
    return false;
  }

  /// `fan_out` if all that are left are clearly nearer.
  std::size_t farthest_child(const BoxNode& node, unsigned visited) {
    cpu_.charge(fan_out);
    const double clear = farthest_.distance - 2 * margin_;
    double greatest = clear > 0 ? clear * clear : -1;
    Lanes squared;
    for (std::size_t k = 0; k < fan_out; ++k) {
      squared[k] = frame_.local(node.child(k)).squared_extent_from(anchor_);
    }
    std::size_t found = fan_out;
    for (std::size_t k = 0; k < fan_out; ++k) {
      if (squared[k] <= greatest || (visited >> k & 1U) != 0 || node.left[k] == unbounded) continue;
      greatest = squared[k];
      found = k;
    }
    return found;
  }

  Cpu& cpu_;
  const IndexedShape& source_;
  const Frame& frame_;
  ShapeSearch<Cpu> search_;
  double margin_;
  MeasuredVertex farthest_;
  Point anchor_;  ///< The point of the target that is nearest to the farthest vertex.
};

/// Vertex 0 is the first, 1 the last, and the others spread evenly by the golden ratio.
template <class Cpu>
bool is_far_vertex(Cpu& cpu, const IndexedShape& source, const IndexedShape& target,
                   const Frame& frame, double reach, std::uint32_t k) {
  const std::uint64_t place = k == 1 ? 0xffffffffU : k * 0x9e3779b9U;
  const Segment segment = cpu.read(source.segments, place * source.segments.size() >> 32U);
  bool is_far = true;
  ShapeSearch(cpu, target, frame)
      .for_each_within(frame.local(k == 0 ? segment.from : segment.to), reach,
                       place * target.segments.size() >> 32U,
                       [&](const Segment&) { return is_far = false; });
  return is_far;
}

}  // namespace

template <Machine M>
bool has_far_vertex(M& machine, const IndexedShape& first, const IndexedShape& second,
                    const Box& box, bool directed, double limit) {
  const auto found = machine.template allocate<bool>("has a far vertex", 1);
  machine.step("try vertices", 1, [&](auto& cpu) {
    constexpr std::uint32_t tries = 48;
    const Frame frame(box);
    const double reach = tolerated(limit, frame);
    bool is_far = false;
    for (std::uint32_t k = 0; k < tries && !is_far; ++k) {
      cpu.charge();
      is_far = (k <= first.segments.size() && is_far_vertex(cpu, first, second, frame, reach, k)) ||
               (!directed && k < 2 && is_far_vertex(cpu, second, first, frame, reach, k));
    }
    cpu.write(found, 0, is_far);
  });
  return machine.read(found, 0);
}

template <Machine M>
std::array<DistanceRange, 2> bound_lopsided_pair(M& machine, const IndexedShape& first,
                                                 const IndexedShape& second, bool directed,
                                                 double limit) {
  const auto found = machine.template allocate<DistanceRange>("ranges", 2);
  machine.step("bound lopsided pair", 1, [&](auto& cpu) {
    const std::array shapes = {&first, &second};
    const std::size_t large = first.index != nullptr ? 0 : 1;
    const Array<Segment>& few = shapes[1 - large]->segments;
    Box box = shapes[large]->index->tree.box;
    for (Index i = 0; i < few.size(); ++i) box = box.with(Box::around(cpu.read(few, i)));
    const Frame frame(box);
    const double reach = tolerated(limit, frame);
    // The way from the large shape is mostly the longer.
    double floor = 0;
    for (const std::size_t from : {large, 1 - large}) {
      DistanceRange range;
      if (floor <= reach && (from == 0 || !directed)) {
        range = FarthestVertex(cpu, *shapes[from], *shapes[1 - from], frame).range(floor, reach);
      }
      floor = range.low;
      cpu.write(found, from, {frame.given(range.low), frame.given(range.high)});
    }
  });
  return {machine.read(found, 0), machine.read(found, 1)};
}

template bool has_far_vertex(Native&, const IndexedShape&, const IndexedShape&, const Box&, bool,
                             double);
template bool has_far_vertex(Simulator&, const IndexedShape&, const IndexedShape&, const Box&, bool,
                             double);
template std::array<DistanceRange, 2> bound_lopsided_pair(Native&, const IndexedShape&,
                                                          const IndexedShape&, bool, double);
template std::array<DistanceRange, 2> bound_lopsided_pair(Simulator&, const IndexedShape&,
                                                          const IndexedShape&, bool, double);

}  // namespace lockstep::detail
