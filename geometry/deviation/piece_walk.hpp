// All pieces of one set against another, one after another, for pictures and files.
#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include <lockstep/geometry/deviation/piece.hpp>
#include <lockstep/geometry/index/strip_tree.hpp>

namespace lockstep::detail {

/// The sets must outlive it.
class PieceWalk {
 public:
  /// The piece is in the frame's units, and its weight is its share of the segment.
  using Take = std::function<void(std::size_t segment, const DistancePiece&, PieceShare)>;

  PieceWalk(std::span<const Segment> source, std::span<const Segment> target);

  [[nodiscard]] const Frame& frame() const { return frame_; }
  /// Exactly the segment's ends at 0 and 1.
  [[nodiscard]] Segment part_of(std::size_t segment, PieceShare share) const;
  void for_each(const Take& take) const;

 private:
  std::span<const Segment> source_;
  BoxTree tree_;
  Frame frame_;
  StripTree strips_;
};

}  // namespace lockstep::detail
