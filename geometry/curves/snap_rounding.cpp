#include <lockstep/geometry/curves/snap_rounding.hpp>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <tuple>

#include <lockstep/algorithms/detail/distinct.hpp>
#include <lockstep/algorithms/detail/slices.hpp>
#include <lockstep/geometry/curves/crossing_pairs.hpp>
#include <lockstep/geometry/curves/crossings.hpp>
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

/// Refuses before any long work if it can. Counting pairs is quick, but many pairs may cross in one
/// point, so a refusal rests on a real search of a small sample.
template <Machine M>
void require_likely_room(M& machine, const Pieces& given, Room room, std::uint64_t seed) {
  constexpr double sampled_pairs = 20'000;
  const auto phase = machine.phase("check for crossings");
  const auto n = static_cast<double>(given.segments.size());
  const double few_pairs = 16 * sampled_pairs + 2 * n;
  const auto pairs_in = [&](const Array<Segment>& set) {
    const auto cross = [](const Segment& a, const Segment& b) {
      return grid_side(a, b.from) * grid_side(a, b.to) == Sign::negative &&
             grid_side(b, a.from) * grid_side(b, a.to) == Sign::negative;
    };
    return estimate_crossing_pairs(
        machine, set.size(), [=](auto& cpu, std::size_t i) { return cpu.read(set, i); }, cross);
  };
  room.require_pieces(n);
  if (n * n / 2 < few_pairs || pairs_in(given.segments) < few_pairs) return;
  const Array<Segment> segments = without_overlaps(machine, given).segments;
  const double pairs = pairs_in(segments);
  if (pairs < few_pairs) return;
  const RandomKey random = random_key(machine, segments, seed);
  const double scale = pairs / sampled_pairs;
  const auto sample = collect<Segment>(
      machine, "sampled segments", segments.size(),
      [=, share = 0x1p64 / std::sqrt(scale)](auto& cpu, Index i, const auto& emit) {
        if (static_cast<double>(random.bits(i)) < share) emit(cpu.read(segments, i));
      });
  const auto meetings = find_meetings(machine, sample, {}, Seek::crossings_and_squares, random);
  room.require_pieces(
      n + 2 * scale * static_cast<double>(crossing_squares(machine, sample, meetings).size()));
  // Segments through one point are each cut once there, and not once for each other.
  Room::require_search(scale *
                       (static_cast<double>(meetings.size()) - static_cast<double>(sample.size())));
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

/// All hot squares that the segments meet between their ends, in order along each.
template <Machine M>
Array<Stop> find_stops(M& machine, const Pieces& given, const Array<Segment>& segments, Room room,
                       RandomKey random) {
  const auto ends =
      sort_distinct(machine, "squares of ends",
                    tabulate(machine, "ends", 2 * given.segments.size(), [=](auto& cpu, Index i) {
                      const Segment segment = cpu.read(given.segments, i / 2);
                      return i % 2 == 0 ? segment.from : segment.to;
                    }));
  const auto meetings = find_meetings(machine, segments, ends, Seek::crossings_and_squares, random);
  const auto crossings = crossing_squares(machine, segments, meetings);
  room.require_pieces(static_cast<double>(segments.size() + 2 * crossings.size()));
  const auto at_ends = stops_of(machine, segments, ends, meetings);
  const auto at_crossings =
      stops_of(machine, segments, crossings,
               find_meetings(machine, segments, crossings, Seek::squares, random));
  return sort_distinct(machine, "distinct stops", joined(machine, "stops", at_ends, at_crossings),
                       [](const Stop& stop) { return stop.place(); });
}

}  // namespace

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
  const RandomKey random = random_key(machine, given.segments, seed);
  const Pieces lines = without_overlaps(machine, given);
  const auto stops = find_stops(machine, given, lines.segments, room, random);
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

template <Machine M>
Pieces make_well_behaved(M& machine, const Pieces& given, Room room, std::uint64_t seed) {
  require_likely_room(machine, given, room, seed);
  if (!find_crossing_segments(machine, given.segments)) return given;
  Pieces pieces = snap_round(machine, given, room, seed);
  room.require_pieces(static_cast<double>(pieces.segments.size()));
  if (find_crossing_segments(machine, pieces.segments)) {
    throw std::logic_error("a set still meets itself after it was cut at its crossings");
  }
  return pieces;
}

template Pieces distinct_segments(Native&, const Array<Segment>&);
template Pieces distinct_segments(Simulator&, const Array<Segment>&);
template Pieces snap_round(Native&, const Pieces&, Room, std::uint64_t);
template Pieces snap_round(Simulator&, const Pieces&, Room, std::uint64_t);
template Pieces make_well_behaved(Native&, const Pieces&, Room, std::uint64_t);
template Pieces make_well_behaved(Simulator&, const Pieces&, Room, std::uint64_t);

}  // namespace lockstep::detail
