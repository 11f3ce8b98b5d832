// How `Values` gets the shape readers' way with tables. This library also builds without geometry,
// so a command that has the readers hands them in.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>

namespace lockstep::tools {

/// Gives a table's numbers as a plain list, line for line, and how many columns they fill.
using ValueTableReader = std::optional<std::pair<std::string, std::size_t>> (*)(
    const std::string& name, const std::string& text);

inline ValueTableReader value_table_reader = nullptr;

}  // namespace lockstep::tools
