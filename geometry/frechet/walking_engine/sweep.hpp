// One processor's sweep through the reachable part of the free space. Columns are edges of a and
// rows edges of b. It goes up in bands of 64 rows, and skips blocks of 64² and 8² cells that
// nothing enters or that are wholly free. A `Rule` (rules.hpp) says what a reached border holds.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <compare>
#include <cstdint>
#include <optional>

#include <lockstep/algorithms/search.hpp>
#include <lockstep/geometry/frechet/walking_engine/line_boxes.hpp>
#include <lockstep/pram/interruption.hpp>

namespace lockstep::detail {

inline constexpr Index tile_side = 64;

/// A point of b.
struct LinePlace {
  Index edge = no_index;
  double at = 0;
  LOCKSTEP_FIELDS(edge, at)

  friend auto operator<=>(const LinePlace&, const LinePlace&) = default;
};

/// A vertex of one line against an edge of the other.
struct Border {
  Index vertex = no_index;
  Index edge = 0;
  bool is_vertex_of_a = false;
  LOCKSTEP_FIELDS(vertex, edge, is_vertex_of_a)
};

template <class Entry>
struct TileTop {
  std::uint64_t reached = 0;  ///< A bit for each column.
  bool is_alike = false;      ///< Then `common` stands for all their entries.
  Entry common{};
  LOCKSTEP_FIELDS(reached, is_alike, common)
};

/// What is reached at the top of each column. Sweeps in different tiles may run at once.
template <class Entry>
struct SweepFront {
  template <Machine M>
  SweepFront(M& machine, Index columns)
      : entries(allocate<Entry>(machine, "front", columns)),
        tops(allocate<TileTop<Entry>>(machine, "reached columns", columns / tile_side + 1)) {}

  Array<Entry> entries;
  Array<TileTop<Entry>> tops;
};

template <class Cpu, class Rule>
class FreeSpaceSweep {
  using Entry = typename Rule::Entry;
  using Bits = std::uint64_t;

 public:
  FreeSpaceSweep(Cpu& cpu, const BoxedLine& a, const BoxedLine& b, const SweepFront<Entry>& front,
                 Rule& rule)
      : cpu_(cpu), a_(a), b_(b), front_(front), rule_(rule) {}

  /// A sweep without a start then enters no later than this.
  void enter_up_to(LinePlace place) { last_way_in_ = place; }

  /// Begins at the columns' first vertex: at `start`, or without one wherever b is within reach.
  /// Calls `on_exit(edge, entry)` for each edge below `rows` that is reached at their last vertex,
  /// in order, for as long as that returns true.
  template <class OnExit>
  void run(Range columns, std::optional<LinePlace> start, Index rows, const OnExit& on_exit) {
    const Range tiles{columns.begin / tile_side, (columns.end - 1) / tile_side + 1};
    for (Index tile = tiles.begin; tile < tiles.end; ++tile) cpu_.write(front_.tops, tile, {});
    Range live;
    Index way_in = start ? start->edge : next_way_in(columns.begin, 0, rows);
    for (Index row = way_in; row < rows;) {
      poll_interruption();
      const Range band{row, std::min(rows, row - row % tile_side + tile_side)};
      side_bits_ = 0;
      if (start && way_in < band.end) {
        set_side(way_in, rule_.origin(start->at));
        way_in = rows;
      }
      for (; way_in < band.end; way_in = next_way_in(columns.begin, way_in + 1, rows)) {
        enter(columns.begin, way_in);
      }
      live = sweep_band(columns, tiles, live, band);
      for (Bits rest = side_bits_; rest != 0; rest &= rest - 1) {
        cpu_.charge();
        const Index k = std::countr_zero(rest);
        if (!on_exit(row - row % tile_side + k, side_[k])) return;
      }
      row = live.empty() ? way_in : band.end;
    }
  }

  /// The rows of up to 8 cells that it has swept one by one.
  [[nodiscard]] std::size_t effort() const { return effort_; }

 private:
  static Bits bit(Index i) { return Bits{1} << (i % tile_side); }
  static Bits bits(Range range) {
    return ~Bits{0} >> (tile_side - range.size()) << (range.begin % tile_side);
  }
  /// The part of `range` from `begin` to the next multiple of `size`.
  static Range part(Range range, Index begin, Index size) {
    return {std::max(range.begin, begin), std::min(range.end, begin - begin % size + size)};
  }

  void set_side(Index row, const Entry& entry) {
    side_[row % tile_side] = entry;
    side_bits_ |= bit(row);
  }

  Index next_way_in(Index vertex, Index from, Index rows) {
    if (from > last_way_in_.edge) return rows;
    if (from % 8 != 0) return from;
    const Point point = cpu_.read(a_.vertices, vertex);
    return b_.next_edge(cpu_, from, rows, 1,
                        [&](const Box& box) { return rule_.may_reach(box.squared_to(point)); });
  }

  void enter(Index vertex, Index row) {
    const Entry origin = rule_.origin(0);
    Entry entry;
    if (rule_.cross(cpu_, a_.vertices, {vertex, row, true}, cpu_.read(a_.vertices, vertex),
                    LineEdge(cpu_, b_.vertices, row), nullptr, &origin, entry) &&
        LinePlace{row, entry.at} <= last_way_in_) {
      set_side(row, entry);
    }
  }

  /// `live` and the result enclose the tiles with a reached column, before and after.
  Range sweep_band(Range columns, Range tiles, Range live, Range band) {
    Range next;
    for (Index tile = side_bits_ != 0 ? tiles.begin : live.begin;
         tile < (side_bits_ != 0 ? tiles.end : live.end); ++tile) {
      TileTop<Entry> top = cpu_.read(front_.tops, tile);
      front_bits_ = top.reached;
      if ((front_bits_ | side_bits_) == 0) continue;
      const Range own = part(columns, tile * tile_side, tile_side);
      if (!pass_at_once(top, own, band)) {
        spell_out_side(band);
        for (Index column = own.begin; top.is_alike && column < own.end; ++column)
          cpu_.write(front_.entries, column, top.common);
        sweep_tile(own, band);
        top = {front_bits_};
      }
      cpu_.write(front_.tops, tile, top);
      if (top.reached != 0) next = {next.empty() ? tile : next.begin, tile + 1};
    }
    spell_out_side(band);
    return next;
  }

  /// A free tile that is entered from both sides leaves one entry for each of the other two.
  bool pass_at_once(TileTop<Entry>& top, Range columns, Range rows) {
    if (front_bits_ == 0 || side_bits_ == 0 || !is_free(2, columns, rows)) return false;
    const Entry from_side = common_side_ ? *common_side_ : best_at_side(rows).value();
    const Entry from_front = top.is_alike ? top.common : best_at_front(columns).value();
    common_side_ = rule_.turned(from_side, from_front);
    side_bits_ = bits(rows);
    top = {bits(columns), true, rule_.turned(from_front, from_side)};
    return true;
  }

  void spell_out_side(Range rows) {
    if (!common_side_) return;
    cpu_.charge(rows.size());
    std::fill_n(side_.begin() + rows.begin % tile_side, rows.size(), *common_side_);
    common_side_.reset();
  }

  void sweep_tile(Range columns, Range rows) {
    if (pass_if_free(2, columns, rows)) return;
    for (Range some = part(rows, rows.begin, 8); some.begin < rows.end;
         some = part(rows, some.end, 8)) {
      for (Range few = part(columns, columns.begin, 8); few.begin < columns.end;
           few = part(columns, few.end, 8)) {
        cpu_.charge();
        if ((side_bits_ & bits(some)) == 0) {
          const Bits ahead = front_bits_ >> (few.begin % tile_side);
          if (ahead == 0) break;
          if ((front_bits_ & bits(few)) == 0) continue;
        }
        if (pass_if_free(1, few, some)) continue;
        const Box across = a_.box(cpu_, 1, few.begin);
        for (Index row = some.begin; row < some.end; ++row) sweep_row(few, across, row);
      }
    }
  }

  bool is_free(unsigned level, Range columns, Range rows) {
    const Box across = a_.box(cpu_, level, columns.begin);
    return rule_.skips(across, b_.box(cpu_, level, rows.begin));
  }

  auto at_side() {
    return [this](Index row) { return side_[row % tile_side]; };
  }
  auto at_front() {
    return [this](Index column) { return cpu_.read(front_.entries, column); };
  }
  std::optional<Entry> best_at_side(Range rows) { return best_turn(rows, side_bits_, at_side()); }
  std::optional<Entry> best_at_front(Range columns) {
    return best_turn(columns, front_bits_, at_front());
  }

  bool pass_if_free(unsigned level, Range columns, Range rows) {
    if (!is_free(level, columns, rows)) return false;
    const std::optional<Entry> from_side = best_at_side(rows);
    const std::optional<Entry> from_front = best_at_front(columns);
    spread(rows, side_bits_, from_front, at_side(),
           [&](Index row, const Entry& entry) { side_[row % tile_side] = entry; });
    spread(columns, front_bits_, from_side, at_front(),
           [&](Index column, const Entry& entry) { cpu_.write(front_.entries, column, entry); });
    return true;
  }

  template <class Read>
  std::optional<Entry> best_turn(Range range, Bits reached, const Read& read) {
    std::optional<Entry> best;
    for (Bits rest = reached & bits(range); rest != 0; rest &= rest - 1) {
      cpu_.charge();
      const Entry entry = read(range.begin - range.begin % tile_side + std::countr_zero(rest));
      best = rule_.turned(entry, best.value_or(entry));
      if (rule_.is_best(*best)) break;
    }
    return best;
  }

  /// Through a free block, a walk that enters sideways or at an earlier border reaches all of one.
  template <class Read, class Write>
  void spread(Range range, Bits& reached, std::optional<Entry> turn, const Read& read,
              const Write& write) {
    Index i = range.begin;
    for (; i < range.end && !(turn && rule_.is_best(*turn)); ++i) {
      cpu_.charge();
      const bool is_whole = turn.has_value();
      if ((reached & bit(i)) != 0) {
        const Entry own = read(i);
        turn = rule_.turned(own, turn.value_or(own));
      }
      if (!is_whole) continue;
      write(i, *turn);
      reached |= bit(i);
    }
    if (i == range.end || !turn) return;
    reached |= bits({i, range.end});
    for (const Entry best = *turn; i < range.end; ++i) {
      cpu_.charge();
      write(i, best);
    }
  }

  /// `across` is the columns' box. It often settles all tops of the row at once.
  void sweep_row(Range columns, const Box& across, Index row) {
    cpu_.charge();
    bool has_left = (side_bits_ & bit(row)) != 0;
    if (!has_left && (front_bits_ & bits(columns)) == 0) return;
    ++effort_;
    const LineEdge of_b(cpu_, b_.vertices, row);
    const bool may_have_tops = rule_.may_reach(across.squared_to(of_b.to));
    const bool has_all_tops = may_have_tops && rule_.skips(across, {of_b.to, of_b.to});
    Entry left = has_left ? side_[row % tile_side] : Entry{};
    for (Index column = columns.begin; column < columns.end; ++column) {
      cpu_.charge();
      const bool has_below = (front_bits_ & bit(column)) != 0;
      if (!has_left && !has_below) continue;
      const Point next = cpu_.read(a_.vertices, column + 1);
      const Entry below = has_below ? cpu_.read(front_.entries, column) : Entry{};
      const Entry* from_below = has_below ? &below : nullptr;
      const Entry* from_left = has_left ? &left : nullptr;
      Entry out = has_left ? rule_.turned(has_below ? below : left, left) : below;
      front_bits_ &= ~bit(column);
      if (has_all_tops ||
          (may_have_tops && rule_.cross(cpu_, b_.vertices, {row + 1, column, false}, of_b.to,
                                        LineEdge(cpu_.read(a_.vertices, column), next), from_below,
                                        from_left, out))) {
        cpu_.write(front_.entries, column, out);
        front_bits_ |= bit(column);
      }
      has_left = rule_.cross(cpu_, a_.vertices, {column + 1, row, true}, next, of_b, from_left,
                             from_below, out);
      left = out;
    }
    side_bits_ &= ~bit(row);
    if (has_left) set_side(row, left);
  }

  Cpu& cpu_;
  const BoxedLine& a_;
  const BoxedLine& b_;
  const SweepFront<Entry>& front_;
  Rule& rule_;
  std::array<Entry, tile_side> side_;  // What is reached at the right of each row of the band.
  std::optional<Entry> common_side_;   // If there is one, it stands for all of those.
  LinePlace last_way_in_;
  std::size_t effort_ = 0;
  Bits side_bits_ = 0;
  Bits front_bits_ = 0;  // Of the current tile.
};

}  // namespace lockstep::detail
