// A shape with as much of an index as its use repays, and one processor's searches in it.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/geometry/index/site_search.hpp>

namespace lockstep::detail {

/// It belongs to no pair, so the strips are in the frame of the shape's own box.
struct ShapeIndex {
  Array<Segment> segments;  ///< As given.
  BoxTree tree;
  Frame frame{};
  StripTree strips{};  ///< Empty unless the segments' boxes lie many deep.
};

/// For valid segments.
template <Machine M>
ShapeIndex index_shape(M& machine, const Array<Segment>& segments) {
  ShapeIndex index{segments, build_box_tree(machine, segments).value()};
  index.frame = Frame(index.tree.box);
  // Whole numbers, as their sum is the same in every order.
  const auto area_of = [frame = index.frame](const Box& box) {
    const auto [low, high] = frame.local(box);
    return static_cast<std::uint64_t>((high.x - low.x) * (high.y - low.y) * 0x1p30);
  };
  const auto area_at = [=](auto& cpu, std::size_t i) {
    return area_of(Box::around(cpu.read(segments, i)));
  };
  constexpr std::uint64_t deep = 8;
  if (reduce_items(machine, segments.size(), area_at, 0, std::plus<>()) >
      deep * (area_of(index.tree.box) + 1)) {
    index.strips = build_strip_tree(machine, index.tree.segments, index.frame);
  }
  return index;
}

struct IndexedShape {
  Array<Segment> segments;
  const ShapeIndex* index = nullptr;  ///< Without one, a search tries every segment.
};

/// In the frame of a pair to which the shape belongs.
template <class Cpu>
class ShapeSearch {
 public:
  ShapeSearch(Cpu& cpu, const IndexedShape& shape, const Frame& frame)
      : cpu_(cpu), shape_(shape), frame_(frame) {}

  /// Calls `visit(site)` for each site within the radius, until that returns false. Visits may
  /// lower the radius. Without an index it begins about `hint`.
  template <class Visit>
  void for_each_within(Point point, const double& radius, std::size_t hint, const Visit& visit) {
    double squared = radius * radius;
    const auto show = [&](const Segment& site) {
      const bool goes_on = visit(site);
      squared = radius * radius;
      return goes_on;
    };
    if (shape_.index == nullptr) return in_turn(point, squared, hint, show);
    const ShapeIndex& index = *shape_.index;
    SiteSearch search(cpu_, index.tree, index.strips, frame_);
    search.allow(endless_effort);
    const double scale = index.frame.scale() / frame_.scale();
    if (index.strips.empty() || scale > 0x1p20) {
      search.for_each_within(point, squared, [&](Index i) { return show(search.site(i)); });
      return;
    }
    // The way from one frame to the other rounds by less than the slack.
    const Point shift = frame_.local(index.frame.origin());
    const auto spot = Corridor::around({(point.x - shift.x) * scale, (point.y - shift.y) * scale});
    double limit = (radius + frame_.slack()) * scale;
    search.in_strips().for_each_in(spot, limit, [&](Index i, const Segment&) {
      const bool goes_on = search.squared_to(i, point) > squared || show(search.site(i));
      limit = (radius + frame_.slack()) * scale;
      return goes_on;
    });
  }

 private:
  template <class Visit>
  void in_turn(Point point, const double& squared, std::size_t hint, const Visit& visit) {
    with_best_kernels<Cpu>([&](auto kernels) {
      const std::size_t n = shape_.segments.size();
      std::size_t first = hint - std::min(hint, fan_out / 2);
      for (std::size_t left = n; left > 0;) {
        cpu_.charge(fan_out);
        const std::size_t count = std::min({fan_out, left, n - first});
        const auto site_at = [&](std::size_t k) {
          return cpu_.read(shape_.segments, std::min(first + k, n - 1));
        };
        if (!visit_lanes(kernels, kernels.squared_to_segments(site_at, frame_, point), count,
                         squared, [&](unsigned k) { return visit(frame_.local(site_at(k))); })) {
          return;
        }
        left -= count;
        first = first + count == n ? 0 : first + count;
      }
    });
  }

  Cpu& cpu_;
  const IndexedShape& shape_;
  const Frame& frame_;
};

}  // namespace lockstep::detail
