#include <lockstep/geometry/frechet/parallel_engine/engine.hpp>

#include <bit>
#include <cstdint>
#include <type_traits>

#include <fmt/core.h>

#include <lockstep/geometry/frechet.hpp>
#include <lockstep/geometry/frechet/parallel_engine/strips.hpp>

namespace lockstep::detail {
namespace {

/// The ends of the free intervals are numbered: in each cell the top's lower and upper end, and
/// then the right's. The first `lengthened` are those of the longer leash.
struct Leashes {
  double shorter;
  double longer = shorter;
  std::size_t lengthened = 0;
};

struct CellBorder {
  template <class Cpu>
  CellBorder(Cpu& cpu, const LinePair& lines, std::size_t number)
      : is_top(number % 2 == 0),
        column(static_cast<Index>(number / 2 % (lines.a.size() - 1))),
        row(static_cast<Index>(number / 2 / (lines.a.size() - 1))),
        edge(cpu, is_top ? lines.a : lines.b, is_top ? column : row),
        vertex(cpu.read(is_top ? lines.b : lines.a, (is_top ? row : column) + 1)) {}

  [[nodiscard]] FreeInterval within(double leash) const {
    const FreeInterval free = edge.within(edge.sight(vertex), leash * leash);
    return free.empty() ? FreeInterval{} : free;
  }

  bool is_top;
  Index column;
  Index row;
  LineEdge edge;
  Point vertex;
};

std::size_t cells_of(const LinePair& lines) { return (lines.a.size() - 1) * (lines.b.size() - 1); }

template <Machine M>
Strips rows_of(M& machine, const LinePair& lines, const Leashes& leashes) {
  const auto columns = static_cast<Index>(lines.a.size() - 1);
  const auto intervals = [&](const Label& label, std::size_t side) {
    return tabulate(machine, label, cells_of(lines), [=](auto& cpu, std::size_t cell) {
      const std::size_t number = 2 * cell + side;
      const CellBorder border(cpu, lines, number);
      if (!border.is_top && border.column + 1 == columns) return FreeInterval{};
      const auto leash = [&](std::size_t end) {
        return end < leashes.lengthened ? leashes.longer : leashes.shorter;
      };
      cpu.charge(2);
      const FreeInterval free{border.within(leash(2 * number)).low,
                              border.within(leash(2 * number + 1)).high};
      return free.empty() ? FreeInterval{} : free;
    });
  };
  const auto tops = intervals({"free tops", 8}, 0);
  return single_rows(machine, columns, tops, intervals({"free rights", 8}, 1));
}

/// The lines' ends are within reach, so a walk exists if the first cell leads to the last one's
/// top.
template <Machine M>
bool can_walk(M& machine, const LinePair& lines, const Leashes& leashes) {
  const proof::Section part(machine, "decision by strips", lines.a.size() + lines.b.size());
  const proof::List cells(
      machine, {"at most n² / 4 cells", bounds::n_squared, "one for each pair of segments"},
      cells_of(lines), lines.a.size() * lines.b.size());
  Strips strips = rows_of(machine, lines, leashes);
  const auto phase = machine.phase("compose");
  const proof::Loop rounds(
      machine, {"at most ⌈log n⌉ rounds of composing", bounds::log_n, "each halves the strips"},
      log2_up(lines.b.size()));
  while (strips.count() > 1) {
    proof::turn(machine);
    strips = composed(machine, strips);
  }
  const auto answer = tabulate(machine, "reaches the end", 1, [=](auto& cpu, std::size_t) {
    const ExitRange exits = strips.exits_from(cpu, 0, 0, 0);
    return !exits.empty() && exits.last + 1 == strips.columns &&
           cpu.read(strips.exits, exits.last) < unbounded;
  });
  return machine.read(answer, 0);
}

/// The least number above `fails`, and at most `holds`, for which `test` holds.
template <Machine M, class Test>
std::uint64_t bisect(M& machine, std::uint64_t fails, std::uint64_t holds, const char* what,
                     const Test& test) {
  const std::size_t total = log2_up(holds - fails);
  for (std::size_t done = 0; holds - fails > 1; ++done) {
    machine.report_progress(done, total, what);
    const std::uint64_t middle = fails + (holds - fails) / 2;
    (test(middle) ? holds : fails) = middle;
  }
  return holds;
}

template <Machine M>
void require_room(const LinePair& lines) {
  constexpr std::size_t bytes_a_cell = std::is_same_v<M, Native> ? 160 : 400;
  require_memory("the parallel engine", cells_of(lines) * bytes_a_cell);
}

}  // namespace

void require_few_cells(std::size_t first, std::size_t second) {
  const std::size_t columns = std::max<std::size_t>(first, 2) - 1;
  const std::size_t rows = std::max<std::size_t>(second, 2) - 1;
  if (columns <= most_parallel_cells / rows) return;
  throw InputError(
      fmt::format("the parallel engine holds at most {} pairs of segments, but the lines have {} "
                  "and {} segments; the engine auto has no such limit",
                  most_parallel_cells, columns, rows));
}

template <Machine M>
bool decide_by_strips(M& machine, const LinePair& lines, double leash) {
  require_room<M>(lines);
  // The last top must hold its corner, whatever the rounding.
  return can_walk(machine, lines, {std::max(leash, lines.least + lines.slack / 2)});
}

template <Machine M>
Bottleneck distance_by_strips(M& machine, const LinePair& lines) {
  if (decide_by_strips(machine, lines, lines.least)) return {lines.least, lines.longer_end};
  const auto as_leash = [](std::uint64_t bits) { return std::bit_cast<double>(bits); };
  constexpr double beyond_all = 2;
  const std::uint64_t bits =
      bisect(machine, std::bit_cast<std::uint64_t>(lines.least + lines.slack / 2),
             std::bit_cast<std::uint64_t>(beyond_all), "bits",
             [&](std::uint64_t tried) { return can_walk(machine, lines, {as_leash(tried)}); });

  // Lengthened one by one, some end of an interval lets the first walk through.
  const double distance = as_leash(bits);
  const auto lets_through = [&](std::uint64_t lengthened) {
    return can_walk(machine, lines, {as_leash(bits - 1), distance, lengthened});
  };
  const std::uint64_t end = bisect(machine, 0, 4 * cells_of(lines), "halvings", lets_through) - 1;
  const CellBorder border(machine, lines, end / 2);
  const FreeInterval free = border.within(distance);
  // An interval that has just opened is as wide as the root of a rounding, around the foot.
  const Point point = border.edge.point_at(border.within(as_leash(bits - 1)).empty()
                                               ? border.edge.sight(border.vertex).along
                                               : (end % 2 == 0 ? free.low : free.high));
  return {distance, border.is_top ? Segment{point, border.vertex} : Segment{border.vertex, point}};
}

template Bottleneck distance_by_strips(Native&, const LinePair&);
template Bottleneck distance_by_strips(Simulator&, const LinePair&);
template bool decide_by_strips(Native&, const LinePair&, double);
template bool decide_by_strips(Simulator&, const LinePair&, double);

}  // namespace lockstep::detail
