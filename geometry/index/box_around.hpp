#pragma once

#include <type_traits>

#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/geometry/index/frame.hpp>

namespace lockstep::detail {

/// Of points or of segments.
template <Machine M, class Item>
Box box_around(M& machine, const Array<Item>& items) {
  const auto box_of = [=](auto& cpu, std::size_t i) {
    if constexpr (std::is_same_v<Item, Point>) {
      return Box().with(cpu.read(items, i));
    } else {
      return Box::around(cpu.read(items, i));
    }
  };
  return reduce_items(machine, items.size(), box_of, {}, Box::Union());
}

}  // namespace lockstep::detail
