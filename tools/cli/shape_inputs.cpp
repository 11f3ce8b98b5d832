#include "cli/shape_inputs.hpp"

#include <cstdio>

#include <fmt/core.h>

#include <lockstep/pram/json.hpp>

namespace lockstep::tools {

void ShapeInputs::declare(Arguments& arguments, const std::string& first_name,
                          const std::string& second_name) {
  labels_ = {first_name, second_name};
  for (std::size_t i = 0; i < 2; ++i) {
    arguments.text(labels_[i], arguments_[i], "A file, or - for standard input");
  }
}

const std::array<Shape, 2>& ShapeInputs::read(std::size_t threads) {
  for (std::size_t i = 0; i < 2; ++i) {
    shapes_[i] = read_shape(arguments_[i], {.threads = threads});
    for (const std::string& warning : shapes_[i].warnings) {
      fmt::print(stderr, "warning: {}\n", warning);
    }
  }
  return shapes_;
}

void ShapeInputs::describe(Report& report) const {
  if (!shapes_[0].crs.empty()) report.field("crs", json_string(shapes_[0].crs));
}

}  // namespace lockstep::tools
