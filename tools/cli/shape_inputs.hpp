// The two shapes that a command compares, and the options that say how to read them.
#pragma once

#include <array>
#include <cstddef>
#include <string>

#include <lockstep/geometry/read_shape.hpp>

#include "cli/command.hpp"
#include "cli/report.hpp"

namespace lockstep::tools {

class ShapeInputs {
 public:
  /// Declares two positional arguments with these names, and the reading options.
  void declare(Arguments& arguments, const std::string& first_name, const std::string& second_name);

  /// Reads both shapes on at most `threads` threads (0: one on each core) and prints their
  /// warnings. The shapes live as long as this object. `Shape::name` and `Shape::feature_of` are
  /// for reports.
  const std::array<Shape, 2>& read(std::size_t threads = 0);

  /// After `read`: adds what a reader of the result must know, such as the reference system.
  void describe(Report& report) const;

 private:
  std::array<std::string, 2> labels_;
  std::array<std::string, 2> arguments_;
  std::array<Shape, 2> shapes_;
};

}  // namespace lockstep::tools
