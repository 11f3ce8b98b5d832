// The messages about layers, which are the same for every format that has them.
#pragma once

#include <string>
#include <string_view>

#include <fmt/core.h>

#include <lockstep/geometry/diagnostic.hpp>

namespace lockstep::detail {

template <class Names>
std::string listed(const Names& names) {
  constexpr std::size_t longest = 2000;
  std::string list;
  for (const auto& name : names) {
    if (list.size() > longest) return list + ", ...";
    list.append(list.empty() ? "" : ", ").append(name);
  }
  return list;
}

template <class Names>
std::string no_such_layer(std::string_view wanted, const Names& names) {
  return fmt::format("there is no layer '{}'; the layers are: {}", wanted, listed(names));
}

inline Diagnostic layer_needed(std::string_view names) {
  return {"needs_layer", "choose one of these layers with `layer`: {layers}", {{"layers", names}}};
}

inline Diagnostic layers_read_together(std::string_view names) {
  return {"layers_together",
          "these layers are read together, unless `layer` names one: {layers}",
          {{"layers", names}}};
}

}  // namespace lockstep::detail
