// Whether a figure that should be constant is. Such a figure is the most that any task, turn or
// call of a size met, so honest code keeps it level but for a jump when a rare path is first taken.
#pragma once

#include <cstddef>
#include <span>

#include <lockstep/pram/bound.hpp>

namespace lockstep::detail {

struct Level {
  enum Kind {
    flat,      ///< The larger sizes set no record.
    level,     ///< They do, but not as a growing term would.
    doubtful,  ///< In two equal steps, or in noise by more than half a logarithm.
    rising,    ///< In noise, but by nearly a logarithm or more.
    steady,    ///< At every doubling.
    exact,     ///< In three or more steps of one height and one length.
  };

  Kind kind = flat;
  Bound growth{};  ///< The least that the figures show.

  [[nodiscard]] bool grows() const { return kind >= rising; }
};

/// A figure of 0 stands for a size at which the code did not run.
Level level_of(std::span<const std::size_t> sizes, std::span<const double> figures);

}  // namespace lockstep::detail
