#include <lockstep/geometry/hausdorff/pruning_engine/small_pair.hpp>

#include <utility>

#include <lockstep/geometry/hausdorff/pruning_engine/cover.hpp>
#include <lockstep/geometry/index/site_groups.hpp>
#include <lockstep/geometry/index/site_rows.hpp>

namespace lockstep::detail {
namespace {

/// What the first pass knows of a segment.
struct SegmentBound {
  double squared;  ///< No point of it is farther.
  Index start_site;
  Index end_site;
};
using SegmentBounds = std::array<SegmentBound, most_row_sites>;

/// Measures every vertex to every site, and returns the farthest.
template <class Cpu, class Search>
Farthest measure_vertices(Cpu& cpu, Search& search, const Array<Segment>& source,
                          SegmentBounds& all) {
  Farthest farthest;
  std::array<Row, 2> rows;
  Row* at_start = &rows[0];
  Row* at_end = &rows[1];
  Point last;
  for (Index i = 0; i < source.size(); ++i) {
    const auto measure = [&](Point vertex, Row& row) {
      const auto [squared, site] = search.measure(vertex, row);
      if (squared > farthest.squared) farthest = {squared, vertex, i, site};
      return site;
    };
    const auto [from, to] = search.frame().local(cpu.read(source, i));
    all[i].start_site = i == 0 || from != last ? measure(from, *at_start) : all[i - 1].end_site;
    all[i].end_site = measure(to, *at_end);
    all[i].squared = search.bound_between(*at_start, *at_end);
    std::swap(at_start, at_end);
    last = to;
  }
  return farthest;
}

/// For a few dozen: every vertex to every site.
template <class Kernels, class Cpu>
Farthest cover_by_rows(Cpu& cpu, const Array<Segment>& source, const Array<Segment>& target,
                       const Frame& frame, double squared_reach, bool stops_early) {
  SegmentCover<RowSearch<Cpu, Kernels>> cover(squared_reach, cpu, target, frame);
  SegmentBounds bounds;
  cover.take_in(measure_vertices(cpu, cover.search, source, bounds));
  for (Index i = 0; i < source.size() && !(stops_early && cover.farthest().squared >= 0); ++i) {
    cpu.charge();
    if (bounds[i].squared <= cover.squared_reach()) continue;
    cover.turn_to(i, frame.local(cpu.read(source, i)));
    cover.walk({0, bounds[i].start_site}, {1, bounds[i].end_site});
  }
  return cover.farthest();
}

/// For more: a few vertices give the first bound, and then the sites are followed along the source.
template <class Kernels, class Cpu>
Farthest cover_by_groups(Cpu& cpu, const Array<Segment>& source, const Array<Segment>& target,
                         const Frame& frame, double squared_reach, bool stops_early) {
  SegmentCover<GroupSearch<Cpu, Kernels>> cover(squared_reach, cpu, target, frame);
  Index site = 0;
  const auto site_for = [&](Point point) {
    return *cover.measure(point, site, cover.squared_reach());
  };
  for (Index i = 0; i < source.size(); i += fan_out) {
    const Segment segment = frame.local(cpu.read(source, i));
    cover.turn_to(i, segment);
    site = site_for(segment.from);
  }
  Point last;
  for (Index i = 0; i < source.size() && !(stops_early && cover.farthest().squared >= 0); ++i) {
    const Segment segment = frame.local(cpu.read(source, i));
    cover.turn_to(i, segment);
    if (std::exchange(last, segment.to) != segment.from || i == 0) site = site_for(segment.from);
    if (const auto neighbour = cover.covering_neighbour(site)) {
      site = *neighbour;
      continue;
    }
    const Index start = site;
    site = site_for(segment.to);
    cover.walk({0, start}, {1, site});
  }
  return cover.farthest();
}

/// The farthest point beyond `squared_reach`, or if `stops_early` the first. Negative if none is.
template <class Kernels, class Cpu>
DirectedDistance farthest_beyond(Cpu& cpu, const Array<Segment>& source,
                                 const Array<Segment>& target, const Frame& frame,
                                 double squared_reach, bool stops_early) {
  const Farthest found =
      std::max(source.size(), target.size()) <= most_row_sites
          ? cover_by_rows<Kernels>(cpu, source, target, frame, squared_reach, stops_early)
          : cover_by_groups<Kernels>(cpu, source, target, frame, squared_reach, stops_early);
  if (found.squared < 0) return {.distance = -1};
  return as_given(found, frame, cpu.read(source, found.segment), cpu.read(target, found.site));
}

}  // namespace

bool is_small_pair(std::size_t first, std::size_t second) {
  return std::max(first, second) <= most_grouped_sites;
}

template <Machine M>
std::array<std::optional<DirectedDistance>, 2> measure_small_pair(M& machine,
                                                                  const Array<Segment>& first,
                                                                  const Array<Segment>& second,
                                                                  bool directed,
                                                                  std::optional<double> limit) {
  using Cpu = typename M::Cpu;
  const auto found = machine.template allocate<DirectedDistance>("farthest points", 2);
  // Copying the handles would show in the time of a tiny pair.
  machine.step("measure small pair", 1, [&](Cpu& cpu) {
    with_best_kernels<Cpu>([&]<class Kernels>(Kernels) {
      const std::array sets = {&first, &second};
      Box box;
      for (const Array<Segment>* set : sets) {
        for (Index i = 0; i < set->size(); ++i) box = box.with(Box::around(cpu.read(*set, i)));
      }
      const Frame frame(box);
      const double reach = limit ? tolerated(*limit, frame) : 0;
      bool is_over = false;
      for (std::size_t from = 0; from < 2; ++from) {
        const DirectedDistance farthest =
            is_over ? DirectedDistance{.distance = -1}
                    : farthest_beyond<Kernels>(cpu, *sets[from], *sets[1 - from], frame,
                                               limit ? reach * reach : -1, limit.has_value());
        cpu.write(found, from, farthest);
        is_over = directed || (limit && farthest.distance >= 0);
      }
    });
  });
  const auto result = [&](std::size_t from) {
    const DirectedDistance farthest = machine.read(found, from);
    return farthest.distance < 0 ? std::nullopt : std::optional(farthest);
  };
  return {result(0), result(1)};
}

template std::array<std::optional<DirectedDistance>, 2> measure_small_pair(
    Native&, const Array<Segment>&, const Array<Segment>&, bool, std::optional<double>);
template std::array<std::optional<DirectedDistance>, 2> measure_small_pair(
    Simulator&, const Array<Segment>&, const Array<Segment>&, bool, std::optional<double>);

}  // namespace lockstep::detail
