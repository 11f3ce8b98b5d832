// The limit on a set that is cut at its crossings, which is one of memory.
#pragma once

#include <cstddef>

#include <lockstep/geometry/input_error.hpp>

namespace lockstep::detail {

/// Beyond this, the arrays of a Voronoi diagram outgrow an `Index`.
inline constexpr std::size_t most_pieces = std::size_t{1} << 25U;

class TooManyPieces : public InputError {
 public:
  using InputError::InputError;

  std::size_t set = 0;  ///< Of two, which.
};

/// What the caller will need for each piece.
struct Room {
  double bytes_per_piece = 0;

  /// Throws `TooManyPieces` unless there is room for so many.
  void require_pieces(double pieces) const;
  /// Likewise for the search for so many crossings, however few pieces they make.
  static void require_search(double crossings);
};

}  // namespace lockstep::detail
