#include <lockstep/pram/detail/forks.hpp>

#include <stdexcept>

#include <fmt/core.h>

namespace lockstep::detail {

void require_rising(const Label& label, const std::size_t* starts, std::size_t groups) {
  for (std::size_t group = 0; group < groups; ++group) {
    if (starts[group] <= starts[group + 1]) continue;
    throw std::invalid_argument(fmt::format(
        "fork \"{}\", at {}:{}: group {} starts at {} and the next at {}, but starts may not fall",
        label.text, label.file, label.line, group, starts[group], starts[group + 1]));
  }
}

}  // namespace lockstep::detail
