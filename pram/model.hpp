// The PRAM variants that the simulator enforces.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace lockstep {

/// In order of strength: a program that is clean on one model is clean on every later one.
enum class Model { erew, crew, crcw_common, crcw_arbitrary, crcw_priority };

inline constexpr std::array<std::string_view, 5> model_names = {"erew", "crew", "crcw-common",
                                                                "crcw-arbitrary", "crcw-priority"};

constexpr std::string_view name_of(Model model) {
  return model_names.at(static_cast<std::size_t>(model));
}

}  // namespace lockstep
