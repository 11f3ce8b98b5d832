#include <lockstep/geometry/deviation/piece_walk.hpp>

#include <optional>

#include <lockstep/geometry/deviation.hpp>
#include <lockstep/geometry/deviation/cutter.hpp>
#include <lockstep/geometry/guards/validate.hpp>
#include <lockstep/pram/detail/borrow.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep {

detail::PieceWalk::PieceWalk(std::span<const Segment> source, std::span<const Segment> target)
    : source_(source) {
  validate(source, "the first set");
  validate(target, "the second set");
  Native machine(1);
  tree_ = build_box_tree(machine, borrow(machine, "target", target)).value();
  Box box = tree_.box;
  for (const Segment& segment : source) box = box.with(Box::around(segment));
  frame_ = Frame(box);
  if (target.size() >= fan_out) strips_ = build_strip_tree(machine, tree_.segments, frame_);
}

Segment detail::PieceWalk::part_of(std::size_t segment, PieceShare share) const {
  return {point_at(source_[segment], share.begin), point_at(source_[segment], share.end)};
}

void detail::PieceWalk::for_each(const Take& take) const {
  Native::Cpu cpu(0);
  const DeviationTarget target{tree_, frame_, strips_};
  SegmentCutter cutter(cpu, target);
  Index site = 0;
  for (std::size_t i = 0; i < source_.size(); ++i) {
    site = cutter.cut(source_[i], 1, site, [&](const DistancePiece& piece, PieceShare share, bool) {
      take(i, piece, share);
    });
  }
}

void for_each_stretch_beyond(std::span<const Segment> a, std::span<const Segment> b, double limit,
                             const std::function<void(const StretchBeyond&)>& take) {
  using detail::PieceShare;
  const detail::FloatModeScope standard_mode;
  detail::require_limit(limit);
  const detail::PieceWalk walk(a, b);
  const detail::Frame& frame = walk.frame();
  struct Open {
    std::size_t segment;
    PieceShare share;
    double max;
  };
  std::optional<Open> open;
  const auto close = [&] {
    if (open)
      take({open->segment, walk.part_of(open->segment, open->share), frame.given(open->max)});
  };
  const auto add = [&](const Open& next) {
    if (next.share.begin >= next.share.end) return;
    if (open && open->segment == next.segment && open->share.end == next.share.begin) {
      open->share.end = next.share.end;
      open->max = std::max(open->max, next.max);
      return;
    }
    close();
    open = next;
  };
  walk.for_each([&](std::size_t segment, const detail::DistancePiece& piece, PieceShare share) {
    if (piece.greatest() <= detail::tolerated(limit, frame)) return;
    if (piece.least() > frame.local(limit)) return add({segment, share, piece.greatest()});
    const PieceShare within = piece.part_within(frame.local(limit));
    const auto place = [&](double t) { return std::lerp(share.begin, share.end, t); };
    add({segment, {share.begin, place(within.begin)}, piece.distance_at(piece.first)});
    add({segment, {place(within.end), share.end}, piece.distance_at(piece.last)});
  });
  close();
}

}  // namespace lockstep
