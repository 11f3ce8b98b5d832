// The points by which a set counts in a fit, and where most of them lie.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include <lockstep/algorithms/selection.hpp>
#include <lockstep/geometry/index/distances.hpp>
#include <lockstep/geometry/index/site_search.hpp>

namespace lockstep::detail {

inline constexpr std::size_t least_samples_of_lines = 1024;

struct FitSamples {
  Array<Point> points;
  double spacing = 0;  ///< Along the lines, or 0 for a set of points.
};

/// A set of points as it is. Of lines, the middles of equal parts of their whole length.
template <Machine M>
FitSamples samples_of(M& machine, const Array<Segment>& segments) {
  const auto lengths = tabulate(machine, "lengths", segments.size(), [=](auto& cpu, Index i) {
    const Segment segment = cpu.read(segments, i);
    return std::hypot(segment.to.x - segment.from.x, segment.to.y - segment.from.y);
  });
  const double longest = reduce(machine, lengths, 0.0, Maximum());
  if (longest == 0) {
    return {tabulate(machine, "samples", segments.size(),
                     [=](auto& cpu, Index i) { return cpu.read(segments, i).from; })};
  }
  // Whole numbers, as their sum is the same in every order.
  const double units = std::ldexp(1, 62 - static_cast<int>(log2_up(segments.size())));
  const auto ends = tabulate(machine, "ends", segments.size(), [=](auto& cpu, Index i) {
    return static_cast<std::uint64_t>(cpu.read(lengths, i) / longest * units);
  });
  prefix_sum(machine, ends);
  const std::size_t count = least_samples_of_lines + 2 * segments.size();
  const std::uint64_t stride = machine.read(ends, ends.size() - 1) / count;
  const auto sample = [=](auto& cpu, Index k) {
    const std::uint64_t at = k * stride + stride / 2;
    const Index i =
        partition_point(cpu, 0, ends.size(), [&](Index j) { return cpu.read(ends, j) <= at; });
    const std::uint64_t begin = i == 0 ? 0 : cpu.read(ends, i - 1);
    return point_at(cpu.read(segments, i), static_cast<double>(at - begin) /
                                               static_cast<double>(cpu.read(ends, i) - begin));
  };
  return {tabulate(machine, {"samples", 32}, count, sample),
          std::max(static_cast<double>(stride) / units * longest, 0x1p-1074)};
}

/// The value below which that share of `value_of(cpu, i)` lie, for i < n.
template <Machine M, class ValueOf>
double quantile(M& machine, const Label& label, std::size_t n, double share,
                const ValueOf& value_of) {
  const auto rank = static_cast<std::size_t>(share * static_cast<double>(n));
  return select_kth(machine, tabulate(machine, label, n, value_of), std::min(rank, n - 1));
}

/// No stray can drag it away.
template <Machine M>
Point median_point(M& machine, const Array<Point>& points) {
  const auto median = [&](double Point::*axis) {
    return quantile(machine, "coordinates", points.size(), 0.5,
                    [=](auto& cpu, Index i) { return cpu.read(points, i).*axis; });
  };
  return {median(&Point::x), median(&Point::y)};
}

/// Of a circle about the origin that holds this share of the points.
template <Machine M>
double radius_holding(M& machine, const Array<Point>& points, double share) {
  return quantile(machine, "radii", points.size(), share, [=](auto& cpu, Index i) {
    return length_of({{}, cpu.read(points, i)});
  });
}

/// The fraction of i times an irrational number: evenly spread, however many are taken.
inline double spread(std::size_t i, double irrational) {
  const double turns = 0.5 + static_cast<double>(i) * irrational;
  return turns - std::floor(turns);
}

/// One of each of `count` equal runs, at places that fall in with no pattern of the input.
template <Machine M>
Array<Point> thinned(M& machine, const Array<Point>& points, std::size_t count) {
  if (points.size() <= count) return points;
  return tabulate(machine, "thinned samples", count, [=](auto& cpu, std::size_t k) {
    const std::size_t begin = k * points.size() / count;
    const std::size_t end = (k + 1) * points.size() / count;
    const auto run = static_cast<double>(end - begin);
    return cpu.read(points, begin + static_cast<std::size_t>(run * spread(k, 0.6180339887498949)));
  });
}

/// For a set of points: the usual distance from one to the next that lies elsewhere.
template <Machine M>
double usual_spacing(M& machine, const Array<Point>& points, const BoxTree& tree) {
  const Array<Point> some = thinned(machine, points, 32);
  return quantile(machine, {"spacings", 256}, some.size(), 0.5, [=](auto& cpu, Index i) {
    const StripTree no_strips;
    SiteSearch search(cpu, tree, no_strips, Frame());
    search.allow(endless_effort);
    const Point point = cpu.read(some, i);
    double least = 0x1p100;
    search.for_each_within(point, least, [&](Index site) {
      const double squared = search.squared_to(site, point);
      if (squared > 0) least = std::min(least, squared);
      return true;
    });
    return least < 0x1p100 ? std::sqrt(least) : 0;
  });
}

}  // namespace lockstep::detail
