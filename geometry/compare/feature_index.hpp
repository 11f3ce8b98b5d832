// Trees over the boxes of features, and over the boxes of their parts.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/radix_sort.hpp>
#include <lockstep/geometry/compare/extent_tree.hpp>
#include <lockstep/geometry/compare/loaded_features.hpp>
#include <lockstep/geometry/index/box_around.hpp>

namespace lockstep::detail {

struct FeatureIndex {
  Array<Box> boxes;
  Frame frame;
  ExtentTree wholes{};
  ExtentTree parts{};     ///< If they were asked for, and some feature has several.
  double small_side = 0;  ///< The parts are the better bound for a feature up to this size.
  double widest = 0;      ///< The longest side of a feature with parts.
  std::size_t mean_size = 0;
};

template <Machine M>
Array<Box> boxes_of(M& machine, const LoadedFeatures& features) {
  const auto boxes = allocate<Box>(machine, "feature boxes", features.size());
  machine.fork("box features", features.size(), [&](std::size_t i) {
    machine.write(boxes, i, box_around(machine, features.at(machine, i)));
  });
  return boxes;
}

/// Of features with equal segments, a search for k can only want the first k. A hash of the boxes
/// brings those together. Where it brings others between them, some more stay.
template <Machine M>
Array<Index> without_copies(M& machine, const LoadedFeatures& features, const Array<Box>& boxes,
                            const Array<Index>& all, std::size_t k) {
  if (all.size() <= k) return all;
  const auto keys = tabulate(machine, "hashed boxes", all.size(), [=](auto& cpu, Index i) {
    const Index feature = cpu.read(all, i);
    std::uint64_t hash = 0;
    for (const std::uint64_t bits :
         std::bit_cast<std::array<std::uint64_t, 4>>(cpu.read(boxes, feature))) {
      hash = (std::rotl(hash, 29) ^ bits ^ bits >> 32U) * 0xd6e8feb86659fd93U;
    }
    return hash >> 32U << 32U | feature;
  });
  const std::size_t hash_bits = std::min<std::size_t>(32, log2_up(all.size()) + 5);
  radix_sort(
      machine, keys, [=](std::uint64_t key) { return key >> (64 - hash_bits); }, hash_bits);
  const auto run_starts =
      tabulate(machine, "starts of copies", keys.size(), [](auto&, Index i) { return i; });
  const auto suspects = collect<Index>(
      machine, "possible copies", keys.size(), [=](auto& cpu, Index i, const auto& emit) {
        if (i >= 1 && (cpu.read(keys, i) ^ cpu.read(keys, i - 1)) >> 32U == 0) emit(i);
      });
  machine.fork("compare copies", suspects.size(), [&](std::size_t suspect) {
    const Index i = machine.read(suspects, suspect);
    const auto one = features.at(machine, static_cast<Index>(machine.read(keys, i)));
    const auto other = features.at(machine, static_cast<Index>(machine.read(keys, i - 1)));
    if (one.size() != other.size()) return;
    const auto differs = [&](auto& cpu, std::size_t j) {
      return cpu.read(one, j) != cpu.read(other, j);
    };
    if (!reduce_items(machine, one.size(), differs, false, std::logical_or<>()))
      machine.write(run_starts, i, 0);
  });
  prefix_max(machine, run_starts);
  return collect<Index>(machine, "indexed features", keys.size(),
                        [=](auto& cpu, Index i, const auto& emit) {
                          if (i - cpu.read(run_starts, i) < k)
                            emit(static_cast<Index>(cpu.read(keys, i)));
                        });
}

/// A feature's own index tells its places apart, so a few dozen parts are enough.
inline std::size_t part_count(std::size_t segments) {
  return std::min<std::size_t>(divide_up(segments, segments > fan_out ? 2 : fan_out), 64);
}

template <Machine M>
void index_parts(M& machine, const LoadedFeatures& features, const Array<Index>& indexed,
                 FeatureIndex& index) {
  const auto ends = tabulate(machine, "ends of parts", indexed.size(),
                             [=, sizes = features.sizes](auto& cpu, std::size_t i) {
                               return part_count(cpu.read(sizes, cpu.read(indexed, i)));
                             });
  prefix_sum(machine, ends);
  const std::size_t total = machine.read(ends, indexed.size() - 1);
  if (total < indexed.size() + fan_out) return;
  const Frame frame = index.frame;
  const auto parts = allocate<PlacedSite>(machine, "parts", total);
  machine.fork("box parts", indexed.size(), [&](std::size_t i) {
    const Index feature = machine.read(indexed, i);
    const Array<Segment> segments = features.at(machine, feature);
    const std::size_t n = segments.size();
    const std::size_t count = part_count(n);
    const std::size_t first = machine.read(ends, i) - count;
    machine.step({"box parts", n / count}, count, [=](auto& cpu) {
      Box box;
      for (std::size_t k = cpu.id() * n / count; k < (cpu.id() + 1) * n / count; ++k) {
        box = box.with(Box::around(cpu.read(segments, k)));
      }
      cpu.write(parts, first + cpu.id(), {frame.local(Segment{box.low, box.high}), feature});
    });
  });
  const auto side_of_part = [=](auto& cpu, std::size_t i) {
    return Box::around(cpu.read(parts, i).segment).longer_side();
  };
  const auto side_of_whole = [=, boxes = index.boxes](auto& cpu, std::size_t i) {
    return frame.local(cpu.read(boxes, cpu.read(parts, i).position).longer_side());
  };
  const auto mean = [&](const auto& side) {
    return reduce_items(machine, total, side, 0, std::plus<>()) / static_cast<double>(total);
  };
  const double part = mean(side_of_part);
  index.small_side = std::min(4 * part, mean(side_of_whole) / 8);
  index.widest = reduce_items(machine, total, side_of_whole, 0, Maximum());
  index.parts = build_extent_tree(machine, parts);
}

/// If the boxes of features that keep to a diagonal lie many deep, the tree learns of those.
template <Machine M>
void index_diagonals(M& machine, const LoadedFeatures& features, FeatureIndex& index) {
  const Array<PlacedSite> entries = index.wholes.entries;
  const auto lie_deep = [&](const auto& counts) {
    // Whole numbers, as their sum is the same in every order.
    const auto area_at = [=](auto& cpu, std::size_t i) {
      const PlacedSite entry = cpu.read(entries, i);
      const Point size = difference(entry.segment.to, entry.segment.from);
      const bool is_counted = counts(cpu, entry.position, std::min(size.x, size.y));
      return static_cast<std::uint64_t>(is_counted ? size.x * size.y * 0x1p30 : 0);
    };
    constexpr std::uint64_t deep = 8;
    return reduce_items(machine, entries.size(), area_at, 0, std::plus<>()) > deep << 30U;
  };
  if (!lie_deep([](auto&, Index, double) { return true; })) return;
  const auto strays = allocate<Strays>(machine, "strays of features", features.size());
  machine.fork("find diagonals", entries.size(), [&](std::size_t i) {
    const PlacedSite entry = machine.read(entries, i);
    const Array<Segment> segments = features.at(machine, entry.position);
    const auto of_segment = [=, frame = index.frame](auto& cpu, std::size_t k) {
      return Strays::of(frame.local(cpu.read(segments, k)), Box::around(entry.segment));
    };
    machine.write(
        strays, entry.position,
        reduce_items(machine, segments.size(), of_segment, {}, std::bit_or<>()).the_nearer());
  });
  const auto is_straight = [=](auto& cpu, Index feature, double side) {
    const Strays own = cpu.read(strays, feature);
    return std::max(own.rising, own.falling) < side / 4;
  };
  if (lie_deep(is_straight)) add_strays(machine, index.wholes, strays);
}

/// For searches that want at most k, from features within the box `others`.
template <Machine M>
FeatureIndex index_features(M& machine, const LoadedFeatures& features, const Box& others,
                            std::size_t k, bool is_directed) {
  const Array<Box> boxes = boxes_of(machine, features);
  const auto with_segments =
      collect<Index>(machine, "features with segments", boxes.size(),
                     [sizes = features.sizes](auto& cpu, Index i, const auto& emit) {
                       if (cpu.read(sizes, i) > 0) emit(i);
                     });
  if (with_segments.empty()) return {boxes};
  FeatureIndex index{boxes, Frame(others.with(reduce(machine, boxes, {}, Box::Union())))};
  index.mean_size = reduce(machine, features.sizes, 0, std::plus<>()) / with_segments.size();
  const Array<Index> indexed = without_copies(machine, features, boxes, with_segments, k);
  index.wholes = build_extent_tree(
      machine,
      tabulate(machine, "diagonals", indexed.size(), [=, frame = index.frame](auto& cpu, Index i) {
        const Index feature = cpu.read(indexed, i);
        const Box box = frame.local(cpu.read(boxes, feature));
        return PlacedSite{{box.low, box.high}, feature};
      }));
  if (!is_directed) return index;
  index_parts(machine, features, indexed, index);
  index_diagonals(machine, features, index);
  return index;
}

}  // namespace lockstep::detail
