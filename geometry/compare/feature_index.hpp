// Trees of boxes over the diagonals of features' boxes, and of the boxes of their parts.
#pragma once

#include <algorithm>
#include <optional>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/geometry/compare/loaded_features.hpp>
#include <lockstep/geometry/index/box_around.hpp>
#include <lockstep/geometry/index/box_tree.hpp>

namespace lockstep::detail {

struct FeatureTree {
  BoxTree tree;
  Array<Index> features;  ///< That of each diagonal.
};

struct FeatureIndex {
  Array<Box> boxes;
  std::optional<FeatureTree> wholes{};  ///< Unless no feature has segments.
  std::optional<FeatureTree> parts{};   ///< If they were asked for, and some feature has several.
  double small_side = 0;  ///< The parts are the better bound for a feature up to this size.
};

template <Machine M>
Array<Box> boxes_of(M& machine, const LoadedFeatures& features) {
  const auto boxes = allocate<Box>(machine, "feature boxes", features.size());
  machine.fork("box features", features.size(), [&](std::size_t i) {
    machine.write(boxes, i, box_around(machine, features.at(machine, i)));
  });
  return boxes;
}

/// A feature's own index tells its places apart, so a few dozen parts are enough.
inline std::size_t part_count(std::size_t segments) {
  return std::min<std::size_t>(divide_up(segments, segments > fan_out ? 2 : fan_out), 64);
}

template <Machine M>
void index_parts(M& machine, const LoadedFeatures& features, std::size_t wholes,
                 FeatureIndex& index) {
  const auto ends = tabulate(machine, "ends of parts", features.size(),
                             [sizes = features.sizes](auto& cpu, std::size_t i) {
                               return part_count(cpu.read(sizes, i));
                             });
  scan(machine, ends, std::plus<>());
  const std::size_t total = machine.read(ends, features.size() - 1);
  if (total < wholes + fan_out) return;
  const auto diagonals = allocate<Segment>(machine, "diagonals of parts", total);
  const auto owners = allocate<Index>(machine, "features of parts", total);
  machine.fork("box parts", features.size(), [&](std::size_t i) {
    const Array<Segment> segments = features.at(machine, i);
    const std::size_t n = segments.size();
    const std::size_t count = part_count(n);
    if (count == 0) return;
    const std::size_t first = machine.read(ends, i) - count;
    machine.step({"box parts", n / count}, count, [&](auto& cpu) {
      Box box;
      for (std::size_t k = cpu.id() * n / count; k < (cpu.id() + 1) * n / count; ++k) {
        box = box.with(Box::around(cpu.read(segments, k)));
      }
      cpu.write(diagonals, first + cpu.id(), {box.low, box.high});
      cpu.write(owners, first + cpu.id(), static_cast<Index>(i));
    });
  });
  const auto mean_of = [&](const auto& box_at) {
    const auto share = [=](auto& cpu, std::size_t i) {
      return box_at(cpu, i).longer_side() / static_cast<double>(total);
    };
    return reduce_items(machine, total, share, 0, std::plus<>());
  };
  const double part =
      mean_of([=](auto& cpu, std::size_t i) { return Box::around(cpu.read(diagonals, i)); });
  const double whole = mean_of([=, boxes = index.boxes](auto& cpu, std::size_t i) {
    return cpu.read(boxes, cpu.read(owners, i));
  });
  index.small_side = std::min(4 * part, whole / 8);
  index.parts = {build_box_tree(machine, diagonals).value(), owners};
}

template <Machine M>
FeatureIndex index_features(M& machine, const LoadedFeatures& features, bool with_parts) {
  const Array<Box> boxes = boxes_of(machine, features);
  const auto indexed = collect<Index>(machine, "indexed features", boxes.size(),
                                      [=](auto& cpu, Index i, const auto& emit) {
                                        if (cpu.read(boxes, i).low.x < unbounded) emit(i);
                                      });
  FeatureIndex index{boxes};
  if (indexed.empty()) return index;
  const auto diagonals = tabulate(machine, "diagonals", indexed.size(), [=](auto& cpu, Index i) {
    const Box box = cpu.read(boxes, cpu.read(indexed, i));
    return Segment{box.low, box.high};
  });
  index.wholes = {build_box_tree(machine, diagonals).value(), indexed};
  if (with_parts) index_parts(machine, features, indexed.size(), index);
  return index;
}

}  // namespace lockstep::detail
