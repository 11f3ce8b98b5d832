// The polygons of a list of features. Each is checked once, however many pairs it is in.
#pragma once

#include <vector>

#include <fmt/core.h>

#include <lockstep/algorithms/detail/slices.hpp>
#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/geometry/compare/checks.hpp>
#include <lockstep/geometry/compare/loaded_features.hpp>
#include <lockstep/geometry/index/filling.hpp>
#include <lockstep/geometry/index/indexed_shape.hpp>

namespace lockstep::detail {

class FilledFeatures {
 public:
  /// Checks and loads the rings of list 0 or 1, which may have none at all.
  template <Machine M>
  FilledFeatures(M& machine, FeatureList features, RingLists rings, std::size_t list)
      : list_(list) {
    if (rings.empty()) return;
    if (rings.size() != features.size()) {
      throw InputError(fmt::format("{} has {} features, but rings for {}", letter(),
                                   features.size(), rings.size()));
    }
    std::vector<Ring> all;
    std::vector<Range> ranges;
    for (std::size_t i = 0; i < rings.size(); ++i) {
      if (!rings[i].empty()) validate_rings(rings[i], features[i].size(), name_of(i));
      const auto first = static_cast<Index>(all.size());
      all.insert(all.end(), rings[i].begin(), rings[i].end());
      ranges.push_back({first, static_cast<Index>(all.size())});
    }
    if (all.empty()) return;
    rings_ = machine.load("rings", all);
    rings_of_ = machine.load("rings of features", ranges);
  }

  /// Throws `InvalidRing` for the first feature that has one.
  template <Machine M>
  void find_all_walls(M& machine, const LoadedFeatures& features) {
    if (rings_.empty()) return;
    const std::size_t n = features.size();
    starts_ = slice_starts(
        machine, "first walls", n,
        [sizes = features.sizes](auto& cpu, std::size_t i) { return cpu.read(sizes, i); });
    walls_ = allocate<Wall>(machine, "walls", machine.read(starts_, n));
    const auto faults = allocate<RingFault>(machine, "faults", n);
    machine.fork("check polygons", n, [&](std::size_t i) {
      const Range own = machine.read(rings_of_, i);
      if (own.empty()) return machine.write(faults, i, {});
      const auto rings =
          tabulate(machine, "own rings", own.size(),
                   [=, all = rings_](auto& cpu, Index k) { return cpu.read(all, own.begin + k); });
      machine.write(faults, i,
                    find_walls(machine, shape(machine, i, {features.at(machine, i)}), rings));
    });
    const auto if_faulty = [=](auto& cpu, std::size_t i) { return cpu.read(faults, i) ? i : n; };
    const std::size_t first = reduce_items(machine, n, if_faulty, n, Minimum());
    if (first < n) machine.read(faults, first).raise(name_of(first), list_, first);
  }

  template <Machine M>
  bool has_rings(M& machine, std::size_t i) const {
    return !rings_.empty() && !machine.read(rings_of_, i).empty();
  }

  /// Of feature i, which has segments.
  template <Machine M>
  FilledShape shape(M& machine, std::size_t i, const IndexedShape& own) const {
    FilledShape made{own.segments, own.index != nullptr
                                       ? own.index->tree
                                       : build_box_tree(machine, own.segments).value()};
    if (!has_rings(machine, i)) return made;
    made.walls = walls_;
    made.first_wall = machine.read(starts_, i);
    return made;
  }

 private:
  [[nodiscard]] const char* letter() const { return list_ == 0 ? "a" : "b"; }
  [[nodiscard]] std::string name_of(std::size_t i) const { return feature_at(i, letter()); }

  std::size_t list_;
  Array<Ring> rings_;
  Array<Range> rings_of_;
  Array<Wall> walls_;
  Array<std::size_t> starts_;
};

}  // namespace lockstep::detail
