// A tree of extents over arcs or over whole features, which halves its items at each level.
#pragma once

#include <algorithm>
#include <bit>
#include <queue>
#include <vector>

#include <lockstep/geometry/globe/extent.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

/// An item lies at its member `from`, and `extent_of(geodesy, items)` holds a span of them.
template <class Item>
class GlobeTree {
 public:
  static constexpr std::size_t leaf_size = 8;

  /// The children of node i are 2i and 2i + 1.
  struct Subtree {
    std::size_t node;
    std::span<const Item> items;

    [[nodiscard]] bool is_leaf() const { return items.size() <= leaf_size; }
    [[nodiscard]] std::array<Subtree, 2> halves() const {
      const std::size_t half = items.size() / 2;
      return {{{2 * node, items.first(half)}, {2 * node + 1, items.subspan(half)}}};
    }
  };

  /// There must be an item. A machine builds large halves side by side.
  GlobeTree(const Geodesy& geodesy, std::vector<Item> items, Native* machine = nullptr)
      : items_(std::move(items)), extents_(2 * std::bit_ceil(divide_up(items_.size(), leaf_size))) {
    build(machine, geodesy, root());
  }

  [[nodiscard]] Subtree root() const { return {1, items_}; }
  [[nodiscard]] const GlobeExtent& extent(const Subtree& part) const { return extents_[part.node]; }

  /// Calls `visit(item)` in the order of `bound(item)`, while that is at most `limit`, which
  /// `visit` may lower. `bound(extent)` is for all that lies in an extent.
  template <class Bound, class Visit>
  void search(const Bound& bound, const double& limit, const Visit& visit) const {
    using Entry = std::pair<double, Subtree>;  // Node 0 is a single item.
    const auto is_later = [](const Entry& p, const Entry& q) { return p.first > q.first; };
    std::vector<Entry> room;
    room.reserve(4 * leaf_size);
    std::priority_queue waiting(is_later, std::move(room));
    const auto offer = [&](double least, const Subtree& part) {
      if (least <= limit) waiting.emplace(least, part);
    };
    for (offer(0, root()); !waiting.empty() && waiting.top().first <= limit;) {
      const Subtree part = waiting.top().second;
      waiting.pop();
      if (part.node == 0) {
        visit(part.items.front());
      } else if (part.is_leaf()) {
        for (const Item& item : part.items) offer(bound(item), {0, {&item, 1}});
      } else {
        for (const Subtree& half : part.halves()) offer(bound(extent(half)), half);
      }
    }
  }

 private:
  void build(Native* machine, const Geodesy& geodesy, const Subtree& part) {
    if (part.is_leaf()) {
      extents_[part.node] = extent_of(geodesy, part.items);
      return;
    }
    split(std::span(items_).subspan(part.items.data() - items_.data(), part.items.size()));
    const std::array halves = part.halves();
    const auto build_half = [&](std::size_t i) { build(machine, geodesy, halves[i]); };
    if (machine != nullptr && part.items.size() > 8 * Native::grain()) {
      machine->fork("index on the globe", 2, build_half);
    } else {
      for (std::size_t i = 0; i < 2; ++i) build_half(i);
    }
    extents_[part.node] = extent_of(geodesy, extent(halves[0]), extent(halves[1]));
  }

  /// Across the axis on which a sample of the items is widest.
  static void split(std::span<Item> items) {
    GlobeBox box;
    for (std::size_t i = 0; i < items.size(); i += 1 + items.size() / 64) {
      box = box.with({items[i].from, items[i].from});
    }
    const auto axis = std::ranges::max({&GlobePoint::x, &GlobePoint::y, &GlobePoint::z}, {},
                                       [&](auto on) { return box.high.*on - box.low.*on; });
    std::ranges::nth_element(items, items.begin() + std::ssize(items) / 2, {},
                             [=](const Item& item) { return item.from.*axis; });
  }

  std::vector<Item> items_;
  std::vector<GlobeExtent> extents_;
};

}  // namespace lockstep::detail
