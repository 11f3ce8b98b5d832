// The messages about layers, which are the same for every format that has them.
#pragma once

#include <string>
#include <string_view>

#include <fmt/core.h>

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

template <class Names>
std::string layer_needed(const Names& names) {
  return "choose one of these layers with --layer: " + listed(names);
}

template <class Names>
std::string layers_read_together(const Names& names) {
  return "these layers are read together, unless --layer names one: " + listed(names);
}

}  // namespace lockstep::detail
