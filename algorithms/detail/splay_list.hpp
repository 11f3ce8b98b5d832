// An ordered list for one task, as a splay tree (Sleator and Tarjan) whose items also know their
// neighbours. Among n items, k calls take O(k log n) time, and less if they stay close together.
#pragma once

#include <cstddef>

#include <lockstep/algorithms/curves.hpp>

namespace lockstep::detail {

/// Where a search ended: `on` an item, or else between two. `no_index` stands for none.
struct ListPlace {
  Index below = no_index;
  Index above = no_index;
  Index on = no_index;
};

inline constexpr std::size_t links_per_item = 5;

template <class Cpu>
class SplayList {
 public:
  /// The cells of `links` from `start` on have room for every item's.
  SplayList(Cpu& cpu, const Array<Index>& links, std::size_t start)
      : cpu_(cpu), links_(links), start_(start) {}

  /// `side_of(item)` is positive if what is sought lies above the item.
  template <class SideOf>
  ListPlace find(const SideOf& side_of) {
    ListPlace place;
    Index last = no_index;
    for (Index item = root_; item != no_index && place.on == no_index;) {
      proof::turn(cpu_);
      const Sign side = side_of(item);
      last = item;
      (side == Sign::zero ? place.on : side == Sign::positive ? place.below : place.above) = item;
      item = get(item, side == Sign::positive ? upper_child : lower_child);
    }
    if (last != no_index) splay(last);
    return place;
  }

  /// At the place between two items that the latest call found.
  void insert(Index item, ListPlace place) {
    const Index towards_root = root_ == place.below ? lower_child : upper_child;
    adopt(item, 1 - towards_root, root_ == no_index ? no_index : get(root_, 1 - towards_root));
    if (root_ != no_index) set(root_, 1 - towards_root, no_index);
    adopt(item, towards_root, root_);
    make_root(item);
    join(place.below, item);
    join(item, place.above);
  }

  /// Returns the place where it was.
  ListPlace erase(Index item) {
    const ListPlace place = around(item);
    join(place.below, place.above);
    splay(item);
    const Index upper = get(item, upper_child);
    make_root(place.below == no_index ? upper : get(item, lower_child));
    if (place.below == no_index) return place;
    splay(place.below);
    adopt(place.below, upper_child, upper);
    return place;
  }

  ListPlace around(Index item) { return {get(item, lower_neighbour), get(item, upper_neighbour)}; }

 private:
  static constexpr Index lower_child = 0;
  static constexpr Index upper_child = 1;
  static constexpr Index parent = 2;
  static constexpr Index lower_neighbour = 3;
  static constexpr Index upper_neighbour = 4;

  Index get(Index item, Index link) {
    return cpu_.read(links_, start_ + links_per_item * item + link);
  }
  void set(Index item, Index link, Index to) {
    cpu_.write(links_, start_ + links_per_item * item + link, to);
  }

  void join(Index below, Index above) {
    if (below != no_index) set(below, upper_neighbour, above);
    if (above != no_index) set(above, lower_neighbour, below);
  }

  void adopt(Index item, Index side, Index child) {
    set(item, side, child);
    if (child != no_index) set(child, parent, item);
  }

  void make_root(Index item) {
    root_ = item;
    if (item != no_index) set(item, parent, no_index);
  }

  Index side_in(Index item, Index child) {
    return get(item, upper_child) == child ? upper_child : lower_child;
  }

  /// Lifts the child on that side above `item`, whose own parent is left to the caller.
  void rotate(Index item, Index side, Index child) {
    proof::turn(cpu_);
    adopt(item, side, get(child, 1 - side));
    adopt(child, 1 - side, item);
  }

  void splay(Index item) {
    Index stand_in = item;  // What the parent still takes for its child.
    for (Index above = get(item, parent); above != no_index;) {
      const Index side = side_in(above, stand_in);
      const Index top = get(above, parent);
      if (top == no_index) {
        rotate(above, side, item);
        break;
      }
      const Index next = get(top, parent);
      const bool is_straight = side_in(top, above) == side;
      if (is_straight) rotate(top, side, above);
      rotate(above, side, item);
      if (!is_straight) rotate(top, 1 - side, item);
      stand_in = top;
      above = next;
    }
    make_root(item);
  }

  Cpu& cpu_;
  const Array<Index>& links_;
  std::size_t start_;
  Index root_ = no_index;
};

}  // namespace lockstep::detail
