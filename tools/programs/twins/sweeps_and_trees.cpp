#include "programs/twins/sweeps_and_trees.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <numeric>
#include <queue>
#include <set>
#include <span>
#include <utility>

namespace lockstep::tools {
namespace {

using Segments = std::vector<Segment>;

/// Twice a segment's number stands for its lesser end, and one more for its greater.
struct SortedEnd {
  Point point;
  Index number;
};

Segments both_ascending(const Segments& red, const Segments& blue) {
  Segments all;
  all.reserve(red.size() + blue.size());
  for (const Segments* set : {&red, &blue}) {
    for (const Segment& segment : *set) all.push_back(segment.ascending());
  }
  return all;
}

std::vector<SortedEnd> sorted_ends(const Segments& segments) {
  std::vector<SortedEnd> ends(2 * segments.size());
  for (Index i = 0; i < ends.size(); ++i)
    ends[i] = {i % 2 == 0 ? segments[i / 2].from : segments[i / 2].to, i};
  // At one point, segments end before others begin.
  std::ranges::sort(ends, [](const SortedEnd& a, const SortedEnd& b) {
    if (a.point.x != b.point.x) return a.point.x < b.point.x;
    return a.point.y != b.point.y ? a.point.y < b.point.y : a.number % 2 > b.number % 2;
  });
  return ends;
}

double height_over(const Segment& line, Point point) {
  return (line.to.x - line.from.x) * (point.y - line.from.y) -
         (line.to.y - line.from.y) * (point.x - line.from.x);
}

double height_at_start(const Segment& earlier, const Segment& later) {
  const double height = height_over(earlier, later.from);
  return height != 0 ? height : height_over(earlier, later.to);
}

/// Each red's first point on a blue. It leaves the sweep line there.
std::vector<std::optional<Point>> first_points(const Segments& segments, std::size_t reds,
                                               const std::vector<SortedEnd>& ends) {
  const auto is_below = [&](Index i, Index j) {
    const Segment& a = segments[i];
    const Segment& b = segments[j];
    return b.from < a.from ? height_at_start(b, a) < 0 : height_at_start(a, b) > 0;
  };
  std::multiset<Index, decltype(is_below)> line(is_below);
  std::vector places(segments.size(), line.end());
  using Crossing = std::pair<Point, Index>;
  std::priority_queue<Crossing, std::vector<Crossing>, std::greater<>> ahead;
  const auto meet_the_one_below = [&](auto place) {
    if (place == line.begin() || place == line.end()) return;
    const auto [red, blue] = std::minmax(*std::prev(place), *place);
    if (red >= reds || blue < reds) return;
    const auto [from, to] = segments[red];
    const Segment& other = segments[blue];
    const double before = height_over(other, from);
    const double after = height_over(other, to);
    if (before == after || before * after > 0 ||
        height_over({from, to}, other.from) * height_over({from, to}, other.to) > 0)
      return;
    const double share = before / (before - after);
    ahead.emplace(Point{from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)}, red);
  };
  const auto leave = [&](Index segment) {
    if (places[segment] == line.end()) return false;
    meet_the_one_below(line.erase(std::exchange(places[segment], line.end())));
    return true;
  };
  std::vector<std::optional<Point>> firsts(reds);
  for (const auto& [point, number] : ends) {
    while (!ahead.empty() && ahead.top().first <= point) {
      const auto [at, red] = ahead.top();
      ahead.pop();
      if (leave(red)) firsts[red] = at;
    }
    if (segments[number / 2].from == point && !segments[number / 2].is_point()) {
      const auto place = places[number / 2] = line.insert(number / 2);
      meet_the_one_below(place);
      meet_the_one_below(std::next(place));
    } else {
      leave(number / 2);
    }
  }
  return firsts;
}

/// A counting sort of all that `produce(emit)` passes to `emit(key, number)`.
template <class Produce>
NumbersByKey by_key(std::size_t keys, const Produce& produce) {
  NumbersByKey grouped{std::vector<Index>(keys + 2), {}};
  produce([&](Index key, Index) { ++grouped.starts[key + 2]; });
  std::partial_sum(grouped.starts.begin(), grouped.starts.end(), grouped.starts.begin());
  grouped.numbers.resize(grouped.starts.back());
  produce([&](Index key, Index number) { grouped.numbers[grouped.starts[key + 1]++] = number; });
  grouped.starts.pop_back();
  return grouped;
}

}  // namespace

FirstLastPoints sequential_first_last(const Segments& red, const Segments& blue) {
  Segments segments = both_ascending(red, blue);
  std::vector<SortedEnd> ends = sorted_ends(segments);
  const auto firsts = first_points(segments, red.size(), ends);
  const auto opposite = [](Point point) { return Point{-point.x, -point.y}; };
  for (Segment& segment : segments) segment = {opposite(segment.to), opposite(segment.from)};
  for (SortedEnd& end : ends) end.point = opposite(end.point);
  std::ranges::reverse(ends);
  const auto lasts = first_points(segments, red.size(), ends);
  FirstLastPoints found(red.size());
  for (std::size_t i = 0; i < red.size(); ++i) {
    if (const auto& first = firsts[i], &last = lasts[i]; first && last)
      found[i] = Segment{*first, opposite(*last)};
  }
  return found;
}

NumbersByKey sequential_interval_trees(const std::vector<Interval<double>>& intervals) {
  std::vector<IntervalEnd<double>> ends;
  ends.reserve(2 * intervals.size());
  for (const auto& [tree, low, high] : intervals) {
    for (const double key : {low, high})
      ends.push_back({tree, key, static_cast<Index>(ends.size())});
  }
  std::ranges::sort(ends, [](const auto& a, const auto& b) {
    if (a.group != b.group) return a.group < b.group;
    return a.key != b.key ? a.key < b.key : a.interval < b.interval;
  });
  std::vector<Index> nodes(intervals.size());
  auto tree = std::span(ends).first(0);
  for (const auto& [number, low, end] : ends) {
    if (tree.empty() || tree[0].group != number)
      tree = std::ranges::equal_range(ends, number, {}, &IntervalEnd<double>::group);
    for (auto part = tree; end % 2 == 0;) {
      const auto& middle = part[part.size() / 2];
      nodes[end / 2] = static_cast<Index>(&middle - ends.data());
      if (low <= middle.key && middle.key <= intervals[end / 2].high) break;
      part = middle.key < low ? part.subspan(part.size() / 2 + 1) : part.first(part.size() / 2);
    }
  }
  return by_key(ends.size(), [&](const auto& emit) {
    for (const auto& end : ends) emit(nodes[end.interval / 2], end.interval / 2);
  });
}

std::array<std::array<NumbersByKey, 3>, 2> sequential_segment_tree(const Segments& red,
                                                                   const Segments& blue) {
  const std::vector<SortedEnd> ends = sorted_ends(both_ascending(red, blue));
  std::vector<Index> events(ends.size());
  Index count = 0;
  for (std::size_t i = 0; i < ends.size(); ++i) {
    if (i == 0 || ends[i - 1].point != ends[i].point) ++count;
    events[ends[i].number] = count - 1;
  }
  const Index leaves = std::bit_ceil(count);
  const auto lists = [&](std::size_t begin, std::size_t end) {
    const auto covers = [&](const auto& emit) {
      for (std::size_t i = begin; i < end; ++i) {
        for (Index first = leaves + events[2 * i], past = leaves + events[2 * i + 1]; first < past;
             first = (first + 1) / 2, past /= 2) {
          if (first % 2 == 1) emit(first, static_cast<Index>(i));
          if (past % 2 == 1) emit(past - 1, static_cast<Index>(i));
        }
      }
    };
    const auto by_end = [&](std::size_t side) {
      return by_key(count, [&](const auto& emit) {
        for (std::size_t i = begin; i < end; ++i) emit(events[2 * i + side], static_cast<Index>(i));
      });
    };
    return std::array{by_key(2 * std::size_t{leaves}, covers), by_end(0), by_end(1)};
  };
  return {lists(0, red.size()), lists(red.size(), red.size() + blue.size())};
}

}  // namespace lockstep::tools
