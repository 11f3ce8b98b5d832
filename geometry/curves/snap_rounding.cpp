#include <lockstep/geometry/curves/snap_rounding.hpp>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <tuple>

#include <lockstep/algorithms/detail/distinct.hpp>
#include <lockstep/algorithms/detail/slices.hpp>
#include <lockstep/geometry/curves/crossings.hpp>
#include <lockstep/geometry/curves/forecast.hpp>
#include <lockstep/geometry/curves/squares.hpp>
#include <lockstep/geometry/segment_intersections.hpp>

namespace lockstep::detail {
namespace {

struct Piece {
  Segment segment;
  Index origin = 0;
  LOCKSTEP_FIELDS(segment, origin)
};

template <Machine M>
Pieces apart(M& machine, const Label& label, const Array<Piece>& pieces) {
  return {tabulate(machine, label, pieces.size(),
                   [=](auto& cpu, Index i) { return cpu.read(pieces, i).segment; }),
          tabulate(machine, "origins", pieces.size(),
                   [=](auto& cpu, Index i) { return cpu.read(pieces, i).origin; })};
}

template <Machine M>
Pieces distinct_pieces(M& machine, const Label& label, const Array<Piece>& pieces) {
  return apart(machine, label,
               sort_distinct(machine, "kept pieces", pieces,
                             [](const Piece& piece) { return piece.segment; }));
}

/// By direction, and parallel lines from right to left.
Sign compare_lines(const Segment& a, const Segment& b) {
  const Sign order = turn(way_between(b.from, b.to), way_between(a.from, a.to));
  return order != Sign::zero ? order : grid_side(b, a.from);
}

/// Takes from each segment what earlier ones on its line cover, since n that overlap would make n²
/// pieces. Points are left out.
template <Machine M>
Pieces without_overlaps(M& machine, const Pieces& given) {
  const auto by_line = collect<Piece>(machine, "segments by line", given.segments.size(),
                                      [=](auto& cpu, Index i, const auto& emit) {
                                        const Segment segment = cpu.read(given.segments, i);
                                        if (!segment.is_point())
                                          emit({segment, cpu.read(given.origins, i)});
                                      });
  // They are in order of their first ends already, and the sort is stable.
  sort(machine, by_line, [](const Piece& a, const Piece& b) {
    return compare_lines(a.segment, b.segment) == Sign::negative;
  });
  const auto opens_line =
      tabulate(machine, {"opens line", 4}, by_line.size(), [=](auto& cpu, Index i) {
        if (i == 0) return true;
        const Segment previous = cpu.read(by_line, i - 1).segment;
        return compare_lines(previous, cpu.read(by_line, i).segment) != Sign::zero;
      });
  const auto covered = tabulate(machine, "covered until", by_line.size(), [=](auto& cpu, Index i) {
    return cpu.read(by_line, i).segment.to;
  });
  segmented_prefix_max(machine, covered, opens_line);
  return apart(
      machine, "trimmed segments",
      collect<Piece>(machine, "trimmed", by_line.size(), [=](auto& cpu, Index i, const auto& emit) {
        Piece piece = cpu.read(by_line, i);
        Point& from = piece.segment.from;
        if (!cpu.read(opens_line, i)) from = std::max(from, cpu.read(covered, i - 1));
        if (from < piece.segment.to) emit(piece);
      }));
}

/// The hot squares of the crossings among `meetings`.
template <Machine M>
Array<Point> crossing_squares(M& machine, const Array<Segment>& segments,
                              const Array<CurvePair>& meetings) {
  const auto pairs = compact(machine, "crossing pairs", meetings,
                             [n = segments.size()](CurvePair pair) { return pair.b < n; });
  return sort_distinct(
      machine, "squares of crossings",
      tabulate(machine, {"rounded crossings", 512}, pairs.size(), [=](auto& cpu, Index i) {
        const CurvePair pair = cpu.read(pairs, i);
        const Segment a = cpu.read(segments, pair.a);
        cpu.charge();
        return square_of_crossing(a, cpu.read(segments, pair.b));
      }));
}

/// A hot square on a segment.
struct Stop {
  Index segment = 0;
  bool falls = false;
  Point centre;
  LOCKSTEP_FIELDS(segment, falls, centre)

  [[nodiscard]] auto place() const {
    return std::tuple(segment, centre.x, falls ? -centre.y : centre.y);
  }
};

template <Machine M>
Array<Stop> stops_of(M& machine, const Array<Segment>& segments, const Array<Point>& squares,
                     const Array<CurvePair>& meetings) {
  return collect<Stop>(machine, {"stops", 4}, meetings.size(),
                       [=](auto& cpu, Index i, const auto& emit) {
                         const CurvePair pair = cpu.read(meetings, i);
                         if (pair.b < segments.size()) return;
                         const auto [from, to] = cpu.read(segments, pair.a);
                         emit({pair.a, to.y < from.y, cpu.read(squares, pair.b - segments.size())});
                       });
}

enum class Hot { ends, ends_and_crossings };

/// The hot squares that the segments meet between their ends, in order along each.
template <Machine M>
Array<Stop> find_stops(M& machine, const Pieces& given, const Array<Segment>& segments, Hot hot,
                       Room room, RandomKey random) {
  const auto ends = distinct_ends(machine, "squares of ends", given.segments);
  const auto meetings =
      find_meetings(machine, segments, ends,
                    hot == Hot::ends ? Seek::squares : Seek::crossings_and_squares, random);
  auto stops = stops_of(machine, segments, ends, meetings);
  if (hot == Hot::ends_and_crossings) {
    const auto crossings = crossing_squares(machine, segments, meetings);
    room.require_pieces(static_cast<double>(segments.size() + crossings.size()));
    const auto passages = find_meetings(machine, segments, crossings, Seek::squares, random);
    stops = joined(machine, "stops", stops, stops_of(machine, segments, crossings, passages));
  }
  return sort_distinct(machine, "distinct stops", stops,
                       [](const Stop& stop) { return stop.place(); });
}

template <Machine M>
Pieces lead_through(M& machine, const Pieces& given, Hot hot, Room room, std::uint64_t seed) {
  const RandomKey random = random_key(machine, given.segments, seed);
  const Pieces lines = without_overlaps(machine, given);
  const auto stops = find_stops(machine, given, lines.segments, hot, room, random);
  const auto stops_on =
      group_ranges(machine, "stops on segment", lines.segments.size(), stops.size(),
                   [=](auto& cpu, Index i) { return cpu.read(stops, i).segment; });
  // One piece ends at each stop, and one at each segment's end.
  const auto cut = tabulate(
      machine, {"pieces", 4}, stops.size() + lines.segments.size(), [=](auto& cpu, Index i) {
        const bool is_last = i >= stops.size();
        const Index number =
            is_last ? static_cast<Index>(i - stops.size()) : cpu.read(stops, i).segment;
        const Range own = cpu.read(stops_on, number);
        const Index stop = is_last ? own.end : i;
        Segment piece = cpu.read(lines.segments, number);
        if (stop > own.begin) piece.from = cpu.read(stops, stop - 1).centre;
        if (stop < own.end) piece.to = cpu.read(stops, stop).centre;
        return Piece{piece.ascending(), cpu.read(lines.origins, number)};
      });
  const auto points = collect<Piece>(machine, "lone points", given.segments.size(),
                                     [=](auto& cpu, Index i, const auto& emit) {
                                       const Segment segment = cpu.read(given.segments, i);
                                       if (segment.is_point())
                                         emit({segment, cpu.read(given.origins, i)});
                                     });
  return distinct_pieces(machine, "distinct pieces", joined(machine, "pieces", cut, points));
}

/// Refuses before any long work if it can. Returns `given`, unless it has thick bundles: n segments
/// that all but overlap cross n² times and each pass many of those squares. Led through their ends
/// first, they mostly fall together.
template <Machine M>
Pieces fit_for_cutting(M& machine, const Pieces& given, Room room, std::uint64_t seed) {
  constexpr double thick = 8;
  const auto n = static_cast<double>(given.segments.size());
  room.require_pieces(n);
  const auto phase = machine.phase("check for crossings");
  if (forecast_cutting(machine, given.segments).cuts == 0) return given;
  Pieces fit = given;
  Forecast forecast = forecast_cutting(machine, without_overlaps(machine, fit).segments);
  if (forecast.stops > thick * forecast.cuts) {
    Room::require_search(forecast.crossings);
    fit = lead_through(machine, given, Hot::ends, room, seed);
    forecast = forecast_cutting(machine, without_overlaps(machine, fit).segments);
  }
  room.require_pieces(n + forecast.cuts);
  Room::require_search(std::max(forecast.crossings, forecast.stops));
  return fit;
}

}  // namespace

template <Machine M>
Array<Point> distinct_ends(M& machine, const Label& label, const Array<Segment>& segments) {
  return sort_distinct(machine, label,
                       tabulate(machine, "ends", 2 * segments.size(), [=](auto& cpu, Index i) {
                         const Segment segment = cpu.read(segments, i / 2);
                         return i % 2 == 0 ? segment.from : segment.to;
                       }));
}

template <Machine M>
Pieces distinct_segments(M& machine, const Array<Segment>& segments) {
  return distinct_pieces(
      machine, "distinct segments",
      tabulate(machine, "numbered segments", segments.size(), [=](auto& cpu, Index i) {
        return Piece{cpu.read(segments, i), i};
      }));
}

template <Machine M>
Pieces snap_round(M& machine, const Pieces& given, Room room, std::uint64_t seed) {
  const auto phase = machine.phase("split at crossings");
  return lead_through(machine, given, Hot::ends_and_crossings, room, seed);
}

template <Machine M>
Pieces make_well_behaved(M& machine, const Pieces& given, Room room, std::uint64_t seed) {
  Pieces fit = fit_for_cutting(machine, given, room, seed);
  if (!find_crossing_segments(machine, fit.segments)) return fit;
  Pieces pieces = snap_round(machine, fit, room, seed);
  room.require_pieces(static_cast<double>(pieces.segments.size()));
  if (find_crossing_segments(machine, pieces.segments)) {
    throw std::logic_error("a set still meets itself after it was cut at its crossings");
  }
  return pieces;
}

template Array<Point> distinct_ends(Native&, const Label&, const Array<Segment>&);
template Array<Point> distinct_ends(Simulator&, const Label&, const Array<Segment>&);
template Pieces distinct_segments(Native&, const Array<Segment>&);
template Pieces distinct_segments(Simulator&, const Array<Segment>&);
template Pieces snap_round(Native&, const Pieces&, Room, std::uint64_t);
template Pieces snap_round(Simulator&, const Pieces&, Room, std::uint64_t);
template Pieces make_well_behaved(Native&, const Pieces&, Room, std::uint64_t);
template Pieces make_well_behaved(Simulator&, const Pieces&, Room, std::uint64_t);

}  // namespace lockstep::detail
