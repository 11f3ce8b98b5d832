// The one or two shapes that a command takes, and the options that say how to read them.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/geometry/guards/room.hpp>
#include <lockstep/geometry/read_shape.hpp>

#include "command/arguments.hpp"
#include "command/report.hpp"

namespace lockstep::tools {

class ShapeInputs {
 public:
  /// Declares one or two positional arguments with these names, and the reading options.
  void declare(Arguments& arguments, std::vector<std::string> names);

  /// Before `read`: see `ReadOptions::name_field`.
  void name_features_by(const std::string& field) { name_field_ = field; }

  /// Reads the shapes on at most `threads` threads (0: one on each core) and prints their warnings.
  /// The shapes live as long as this object.
  const std::vector<Shape>& read(std::size_t threads = 0);

  /// After `read`: returns `work()`, and names the file if a shape proves too tangled for it.
  template <class Work>
  auto naming_tangles(const Work& work) const {
    try {
      return work();
    } catch (const detail::TooManyPieces& error) {
      throw InputError(shapes_.at(error.set).name + ": " + error.what());
    }
  }

  /// After `read`: adds what a reader of the result must know, such as the reference system.
  void describe(Report& report) const;

 private:
  /// A lone input is its own other.
  [[nodiscard]] std::size_t other(std::size_t input) const { return shapes_.size() - 1 - input; }
  [[nodiscard]] std::string value_for(std::size_t input, const std::vector<std::string>& values,
                                      std::string_view option) const;
  [[nodiscard]] ReadOptions options_for(std::size_t input, std::size_t threads) const;
  [[nodiscard]] bool takes_input_crs(std::size_t input) const;
  void settle_crs();
  void check_pair() const;

  std::vector<std::string> labels_;
  std::vector<std::string> arguments_;
  std::vector<Shape> shapes_;

  // Each of these is given once for both inputs, or once for each.
  std::vector<std::string> formats_;
  std::vector<std::string> layers_;
  std::vector<std::string> columns_;
  std::vector<std::string> skipped_rows_;
  std::vector<std::string> rows_;
  std::vector<std::string> input_crs_;

  std::string decimal_mark_ = "auto";
  std::optional<double> tolerance_;
  std::string crs_;
  std::string unit_;
  std::string name_field_;
};

}  // namespace lockstep::tools
