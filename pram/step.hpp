// What both machines need to know of a step.
#pragma once

#include <cstddef>

#include <lockstep/pram/cell.hpp>

namespace lockstep {

/// A step's name in reports, with the source line that wrote it. Made from a string literal.
struct Label {
  /// `weight` estimates the ticks of one task. It only helps the native machine to decide whether
  /// the step is worth sharing among threads; the simulator never looks at it.
  Label(const char* text, std::size_t weight = 1, const char* file = __builtin_FILE(),
        int line = __builtin_LINE())
      : text(text), weight(weight), file(file), line(line) {}

  /// The same label for tasks that each do `count` times as much.
  [[nodiscard]] Label times(std::size_t count) const { return {text, weight * count, file, line}; }

  const char* text;
  std::size_t weight;
  const char* file;
  int line;
  bool makes_layer = false;
};

namespace detail {

/// For `tabulate` and `collect`: their array is the `ShownAs::layer` of the label's name.
inline Label layer(Label label) {
  label.makes_layer = true;
  return label;
}

}  // namespace detail

/// One task's request in `machine.concurrent_write`. The default writes nothing.
template <class T>
struct Write {
  Index index = no_index;
  T value{};
  LOCKSTEP_FIELDS(index, value)
};

}  // namespace lockstep
