// The lines of source around a step.
#pragma once

#include <cstddef>
#include <string_view>

namespace lockstep::detail {

struct Excerpt {
  std::size_t first_line = 1;
  std::string_view text;  ///< Empty if the file has no such line.
};

/// The lines around `line` that belong to the same declaration, and at most a screenful.
Excerpt excerpt_around(std::string_view file, std::size_t line);

}  // namespace lockstep::detail
