#include <lockstep/geometry/index/end_splits.hpp>

#include <array>
#include <bit>

#include <lockstep/algorithms/compact.hpp>

namespace lockstep::detail {
namespace {

using Coordinates = std::array<double, 4>;

Coordinates coordinates_of(const Segment& segment) { return std::bit_cast<Coordinates>(segment); }

/// Some sites, and where to cut them.
struct Part {
  Range sites;
  std::size_t dimension = 0;
  double cut = 0;
  bool is_alike = false;
};

template <class Cpu>
Part part_of(Cpu& cpu, const Array<PlacedSite>& sites, Range range, EqualSites equal) {
  if (range.size() <= fan_out) return {range};
  EndBoxes ends;
  for (Index i = range.begin; i < range.end; ++i) ends = ends.with(cpu.read(sites, i).segment);
  const Coordinates low = coordinates_of({ends.from.low, ends.to.low});
  const Coordinates high = coordinates_of({ends.from.high, ends.to.high});
  if (low == high && equal == EqualSites::all_stay) return {.sites = range, .is_alike = true};
  if (low == high) return {{range.begin, range.begin + 1}};
  std::size_t widest = 0;
  for (std::size_t d = 1; d < low.size(); ++d) {
    if (high[d] - low[d] > high[widest] - low[widest]) widest = d;
  }
  // Drawings are often symmetric, and the ends of a whole family may lie in the very middle.
  constexpr double off_centre = 0.4937;
  return {range, widest, low[widest] + off_centre * (high[widest] - low[widest])};
}

/// Moves the sites up to the cut to the front, and returns where they end.
template <std::size_t dimension, class Cpu>
Index partition_along(Cpu& cpu, const Array<PlacedSite>& sites, const Part& part) {
  const auto is_low = [&](Index i) {
    const Segment site = cpu.read(sites, i).segment;
    const Point end = dimension < 2 ? site.from : site.to;
    return (dimension % 2 == 0 ? end.x : end.y) <= part.cut;
  };
  for (auto [front, back] = part.sites;;) {
    while (front < back && is_low(front)) ++front;
    while (front < back && !is_low(back - 1)) --back;
    if (front == back) return front;
    const PlacedSite high = cpu.read(sites, front);
    cpu.write(sites, front++, cpu.read(sites, --back));
    cpu.write(sites, back, high);
  }
}

template <class Cpu>
Index partition(Cpu& cpu, const Array<PlacedSite>& sites, const Part& part) {
  return std::array{partition_along<0, Cpu>, partition_along<1, Cpu>, partition_along<2, Cpu>,
                    partition_along<3, Cpu>}[part.dimension](cpu, sites, part);
}

/// Cuts the largest part in two, until there are eight or all are leaves.
template <class Cpu>
std::array<Part, fan_out> cut_node(Cpu& cpu, const Array<PlacedSite>& sites, Range range,
                                   bool by_place, EqualSites equal) {
  std::array<Part, fan_out> parts{part_of(cpu, sites, range, equal)};
  for (std::size_t count = 1; count < fan_out; ++count) {
    cpu.charge(count);
    Part& largest = *std::max_element(parts.begin(), parts.begin() + count, [](auto& a, auto& b) {
      return a.sites.size() < b.sites.size();
    });
    const auto [begin, end] = largest.sites;
    if (end - begin <= fan_out) break;
    const Index middle =
        by_place && !largest.is_alike ? partition(cpu, sites, largest) : begin + (end - begin) / 2;
    // The last two parts are surveyed by the nodes that they become.
    const auto half = [&](Range its) {
      return count + 1 < fan_out ? part_of(cpu, sites, its, equal) : Part{its};
    };
    largest = half({begin, middle});
    parts[count] = half({middle, end});
  }
  return parts;
}

}  // namespace

template <Machine M>
EndSplits split_by_ends(M& machine, const Array<PlacedSite>& sites, EqualSites equal) {
  EndSplits splits{machine.template allocate<Branch>("branches", 0), {0}};
  Array<Index> open;  // The branches that become the next level's nodes.
  for (std::size_t count = 1, level = 0; count > 0; count = open.size(), ++level) {
    const Array<Branch> upper = splits.branches;
    const std::size_t first = upper.size();
    const auto branches = machine.template allocate<Branch>("branches", first + count * fan_out);
    machine.step("keep branches", first,
                 [=](auto& cpu) { cpu.write(branches, cpu.id(), cpu.read(upper, cpu.id())); });
    machine.step({"cut nodes", 16 * sites.size() / count}, count, [=](auto& cpu) {
      const std::size_t own = first + cpu.id() * fan_out;
      Range range{0, static_cast<Index>(sites.size())};
      if (level > 0) {
        const Index parent = cpu.read(open, cpu.id());
        range = cpu.read(upper, parent).sites;
        cpu.write(branches, parent, {range, static_cast<Index>(own / fan_out)});
      }
      const auto parts = cut_node(cpu, sites, range, level < deepest_cut_by_place, equal);
      for (std::size_t k = 0; k < fan_out; ++k) cpu.write(branches, own + k, {parts[k].sites});
    });
    open = collect<Index>(machine, "open branches", count * fan_out,
                          [=](auto& cpu, std::size_t i, const auto& emit) {
                            if (cpu.read(branches, first + i).sites.size() <= fan_out) return;
                            emit(static_cast<Index>(first + i));
                          });
    splits.branches = branches;
    splits.levels.push_back(branches.size());
  }
  return splits;
}

template EndSplits split_by_ends(Native&, const Array<PlacedSite>&, EqualSites);
template EndSplits split_by_ends(Simulator&, const Array<PlacedSite>&, EqualSites);

}  // namespace lockstep::detail
