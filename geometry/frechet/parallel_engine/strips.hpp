// Where walks lead from the lower border of a strip of rows to its upper border. Columns are edges
// of a, and rows edges of b.
//
// Walks that swap their order must cross. So an entry reaches exactly those of the strip's *exits*
// that lie between its first and its last. Those two change with the entry's place in its column
// only where that passes the upper end of a free interval above it: once for each row.
#pragma once

#include <algorithm>
#include <cstddef>

#include <lockstep/algorithms/scan.hpp>
#include <lockstep/algorithms/search.hpp>
#include <lockstep/geometry/frechet/free_space.hpp>
#include <lockstep/geometry/frechet/suffix_minima.hpp>

namespace lockstep::detail {

/// The exits from the place `at` of the column `first` up to the column `last`. If `first` is the
/// entry's own column, they begin no lower than the entry.
struct ExitRange {
  Index first = no_index;
  Index last = 0;
  double at = 0;
  LOCKSTEP_FIELDS(first, last, at)

  [[nodiscard]] bool empty() const { return first == no_index; }
};

/// All rows, cut into strips of one height. Arrays run row by row, or strip by strip.
struct Strips {
  [[nodiscard]] Index count() const { return static_cast<Index>(divide_up(rows, height)); }
  [[nodiscard]] Index end_of(Index strip) const { return std::min(rows, (strip + 1) * height); }

  template <class Cpu>
  ExitRange exits_from(Cpu& cpu, Index strip, Index column, double at) const {
    const Index row =
        partition_point(cpu, std::size_t{strip} * height, end_of(strip),
                        [&](Index j) { return at <= cpu.read(ceilings, j * columns + column); });
    return row == end_of(strip) ? cpu.read(passing, strip * columns + column)
                                : cpu.read(stopped, row * columns + column);
  }

  Index columns = 0;
  Index rows = 0;
  Index height = 1;
  Array<double> ceilings;    ///< The least upper end in the column, from the strip's first row on.
  Array<ExitRange> stopped;  ///< For the entries that are first above the ceiling in this row.
  Array<ExitRange> passing;  ///< For those that never are.
  Array<double> exits;       ///< The lowest place that any entry reaches in a column, or infinity.
};

/// For each cell, the first from it on whose right border stops a walk that enters from below.
template <Machine M>
SuffixMinima row_ends(M& machine, const Array<FreeInterval>& rights) {
  const std::size_t leaves = std::size_t{1} << log2_up(rights.size());
  const auto lowest = allocate<double>(machine, "lowest upper ends", 2 * leaves);
  for (std::size_t width = leaves; width > 0; width /= 2) {
    machine.step("lowest upper ends", width, [=](auto& cpu) {
      const std::size_t node = width + cpu.id();
      if (width < leaves) {
        const double left = cpu.read(lowest, 2 * node);
        return cpu.write(lowest, node, std::min(left, cpu.read(lowest, 2 * node + 1)));
      }
      cpu.write(lowest, node, cpu.id() < rights.size() ? cpu.read(rights, cpu.id()).high : 0);
    });
  }
  // Each row's last border is closed, so every search ends within its row.
  return {machine, {"first border too low", 8}, rights.size(), [=](auto& cpu, Index cell) {
            const double low = cpu.read(rights, cell).low;
            std::size_t node = leaves + cell;
            for (; cpu.read(lowest, node) >= low; ++node) {
              for (; node % 2 == 1; node /= 2) cpu.charge();
            }
            while (node < leaves) node = 2 * node + (cpu.read(lowest, 2 * node) < low ? 0 : 1);
            return static_cast<Index>(node - leaves);
          }};
}

/// Strips of one row, from the free intervals at the top and at the right of each cell.
template <Machine M>
Strips single_rows(M& machine, Index columns, const Array<FreeInterval>& tops,
                   const Array<FreeInterval>& rights) {
  const auto phase = machine.phase("single rows");
  const std::size_t cells = tops.size();
  const SuffixMinima ends = row_ends(machine, rights);
  const SuffixMinima open(machine, "open tops", cells, [=](auto& cpu, Index cell) {
    return cpu.read(tops, cell).empty() ? no_index : cell;
  });
  Strips strips{columns,
                static_cast<Index>(cells / columns),
                1,
                allocate<double>(machine, "ceilings", cells),
                allocate<ExitRange>(machine, "stopped", cells),
                allocate<ExitRange>(machine, "passing", cells),
                allocate<double>(machine, "exits", cells)};
  machine.step({"single rows", 8}, cells, [=](auto& cpu) {
    const Index end = ends.from(cpu, cpu.id());
    const auto exits_after = [&](std::size_t cell) -> ExitRange {
      const Index first = open.from(cpu, cell);
      if (first > end) return {};
      return {first % columns, end % columns, cpu.read(tops, first).low};
    };
    const FreeInterval top = cpu.read(tops, cpu.id());
    cpu.write(strips.ceilings, cpu.id(), top.high);
    cpu.write(strips.stopped, cpu.id(), exits_after(cpu.id() + 1));
    cpu.write(strips.passing, cpu.id(), exits_after(cpu.id()));
    cpu.write(strips.exits, cpu.id(), top.low);
  });
  return strips;
}

/// For each pair of strips: where the lowest exit of the lower one in each column leads in the
/// upper. A column is *alive* if it leads anywhere.
class Joints {
 public:
  template <Machine M>
  Joints(M& machine, const Strips& strips)
      : strips_(strips),
        onward_(tabulate(machine, {"lead on", 8}, strips.count() / 2 * strips.columns,
                         [=](auto& cpu, Index i) -> ExitRange {
                           const Index lower = i / strips.columns * 2;
                           const Index column = i % strips.columns;
                           const double at =
                               cpu.read(strips.exits, lower * strips.columns + column);
                           if (at == unbounded) return {};
                           return raised(strips.exits_from(cpu, lower + 1, column, at), column, at);
                         })),
        next_alive_(machine, "next alive", onward_.size(),
                    [onward = onward_](auto& cpu, Index i) {
                      return cpu.read(onward, i).empty() ? no_index : i;
                    }),
        past_alive_(tabulate(machine, "last alive", onward_.size(),
                             [onward = onward_](auto& cpu, Index i) -> Index {
                               return cpu.read(onward, i).empty() ? 0 : i + 1;
                             })) {
    prefix_max(machine, past_alive_);
  }

  /// Where an entry at the place `at` of a column leads, whose exits from the lower strip are
  /// given.
  template <class Cpu>
  ExitRange lead_on(Cpu& cpu, Index pair, Index column, double at, const ExitRange& middle) const {
    if (middle.empty()) return {};
    const double from = middle.first == column ? std::max(at, middle.at) : middle.at;
    ExitRange exits =
        raised(strips_.exits_from(cpu, 2 * pair + 1, middle.first, from), middle.first, middle.at);
    const Index base = pair * strips_.columns;
    const Index next = next_alive_.from(cpu, base + middle.first + 1);
    if (next > base + middle.last) return exits;
    if (exits.empty()) exits = cpu.read(onward_, next);
    exits.last = cpu.read(onward_, cpu.read(past_alive_, base + middle.last) - 1).last;
    return exits;
  }

  /// The lowest exit of both strips together in a column.
  template <class Cpu>
  double lowest_exit(Cpu& cpu, Index pair, Index column) const {
    const double upper = cpu.read(strips_.exits, (2 * pair + 1) * strips_.columns + column);
    if (upper == unbounded) return unbounded;
    const Index base = pair * strips_.columns;
    const Index joint = partition_point(cpu, base, base + strips_.columns, [&](Index i) {
      const Index past = cpu.read(past_alive_, i);
      return past <= base || cpu.read(onward_, past - 1).last < column;
    });
    if (joint == base + strips_.columns) return unbounded;
    const ExitRange exits = cpu.read(onward_, joint);
    if (exits.first == column) return exits.at;
    return exits.first < column ? upper : unbounded;
  }

 private:
  static ExitRange raised(ExitRange exits, Index column, double at) {
    if (exits.first == column) exits.at = std::max(exits.at, at);
    return exits;
  }

  Strips strips_;
  Array<ExitRange> onward_;
  SuffixMinima next_alive_;
  Array<Index> past_alive_;  // One more than the last alive so far, or 0.
};

/// Strips of twice the height. A last one without a partner stays as it is.
template <Machine M>
Strips composed(M& machine, const Strips& strips) {
  const Joints joints(machine, strips);
  const Index columns = strips.columns;
  const std::size_t cells = strips.ceilings.size();
  const std::size_t ends = divide_up(strips.count(), 2) * columns;
  Strips both{columns,
              strips.rows,
              2 * strips.height,
              allocate<double>(machine, "ceilings", cells),
              allocate<ExitRange>(machine, "stopped", cells),
              allocate<ExitRange>(machine, "passing", ends),
              allocate<double>(machine, "exits", ends)};
  machine.step({"compose rows", 16}, cells, [=](auto& cpu) {
    const auto cell = static_cast<Index>(cpu.id());
    const Index row = cell / columns;
    const Index column = cell % columns;
    const Index strip = row / strips.height;
    const double ceiling = cpu.read(strips.ceilings, cell);
    if (strip % 2 == 0) {
      const ExitRange own = cpu.read(strips.stopped, cell);
      const bool is_single = strip + 1 == strips.count();
      cpu.write(both.stopped, cell,
                is_single ? own : joints.lead_on(cpu, strip / 2, column, 0, own));
      return cpu.write(both.ceilings, cell, ceiling);
    }
    // The highest entry that gets as far as this row stands for all that are stopped in it.
    const double lower = cpu.read(strips.ceilings, (strip * strips.height - 1) * columns + column);
    const double highest = std::min(lower, cpu.read(strips.ceilings, cell - columns));
    const ExitRange middle = cpu.read(strips.passing, (strip - 1) * columns + column);
    cpu.write(both.stopped, cell, joints.lead_on(cpu, strip / 2, column, highest, middle));
    cpu.write(both.ceilings, cell, std::min(lower, ceiling));
  });
  machine.step({"compose strips", 16}, ends, [=](auto& cpu) {
    const auto pair = static_cast<Index>(cpu.id() / columns);
    const auto column = static_cast<Index>(cpu.id() % columns);
    const ExitRange middle = cpu.read(strips.passing, 2 * pair * columns + column);
    if (2 * pair + 1 == strips.count()) {
      cpu.write(both.passing, cpu.id(), middle);
      return cpu.write(both.exits, cpu.id(), cpu.read(strips.exits, 2 * pair * columns + column));
    }
    const double highest = cpu.read(both.ceilings, (both.end_of(pair) - 1) * columns + column);
    cpu.write(both.passing, cpu.id(), joints.lead_on(cpu, pair, column, highest, middle));
    cpu.write(both.exits, cpu.id(), joints.lowest_exit(cpu, pair, column));
  });
  return both;
}

}  // namespace lockstep::detail
