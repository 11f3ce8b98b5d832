// The two shapes that a command compares, and the options that say how to read them.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <lockstep/geometry/read_shape.hpp>

#include "cli/command.hpp"
#include "cli/report.hpp"

namespace lockstep::tools {

class ShapeInputs {
 public:
  /// Declares two positional arguments with these names, and the reading options.
  void declare(Arguments& arguments, const std::string& first_name, const std::string& second_name);

  /// Reads both shapes on at most `threads` threads (0: one on each core) and prints their
  /// warnings. The shapes live as long as this object.
  const std::array<Shape, 2>& read(std::size_t threads = 0);

  /// After `read`: adds what a reader of the result must know, such as the reference system.
  void describe(Report& report) const;

 private:
  [[nodiscard]] ReadOptions options_for(std::size_t input, std::size_t threads) const;
  [[nodiscard]] bool takes_input_crs(std::size_t input) const;
  void settle_crs();
  void check_pair() const;

  std::array<std::string, 2> labels_;
  std::array<std::string, 2> arguments_;
  std::array<Shape, 2> shapes_;

  // Each of these is given once for both inputs, or once for each.
  std::vector<std::string> formats_;
  std::vector<std::string> layers_;
  std::vector<std::string> columns_;
  std::vector<std::string> input_crs_;

  std::string decimal_mark_ = "auto";
  std::optional<double> tolerance_;
  std::string crs_;
};

}  // namespace lockstep::tools
