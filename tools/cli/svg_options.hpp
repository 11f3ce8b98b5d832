// The --svg option: a drawing of two shapes and their farthest pairs.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include <lockstep/geometry/directed_distance.hpp>
#include <lockstep/geometry/segment.hpp>

#include "command/arguments.hpp"

namespace lockstep::tools {

class SvgOptions {
 public:
  struct Shape {
    std::span<const Segment> segments;
    std::string_view name;  ///< For the legend, such as the name of its file. May be empty.
  };

  void declare(Arguments& arguments);
  [[nodiscard]] bool is_wanted() const { return !path_.empty(); }

  /// Throws if the file cannot be created. Call it before long work.
  void require_writable() const;

  /// Writes an overview and a close-up of each farthest pair. Does nothing without --svg.
  void draw(const Shape& a, const Shape& b, const DirectedDistance& a_to_b,
            const std::optional<DirectedDistance>& b_to_a) const;

 private:
  std::string path_;
};

}  // namespace lockstep::tools
