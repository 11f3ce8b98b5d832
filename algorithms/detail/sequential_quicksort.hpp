// A stable quicksort with random pivots for one task. Tasks on disjoint parts may share it.
#pragma once

#include <cstddef>

#include <lockstep/algorithms/detail/block_lemmas.hpp>
#include <lockstep/algorithms/search.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

template <Cell T>
class SequentialQuicksort {
 public:
  template <Machine M>
  SequentialQuicksort(M& machine, const Array<T>& keys)
      : keys_(keys),
        aside_(allocate<T>(machine, "keys set aside", keys.size())),
        waiting_(allocate<Range>(machine, "waiting parts", keys.size())) {}

  /// For parts of so many keys in all, and a further turn for each key.
  template <class Cpu>
  proof::Loop bound_turns(Cpu& cpu, std::size_t keys) const {
    static constexpr Bound bound = pass_time * bounds::log_n;
    return {cpu,
            {"b keys take at most b (3 ⌈log b⌉ + 9) turns", bound,
             "a key is in 2 ln b + 1 partitions of two turns each, and takes 7 further turns",
             Guarantee::expected},
            keys * (3 * log2_up(keys) + 9)};
  }

  template <class Cpu, class Less>
  void sort(Cpu& cpu, Range part, const Less& less, TaskRandom<Cpu>& random) const {
    // Each waiting part has a pivot of its own, so the stack fits beside the whole part.
    const std::size_t bottom = part.begin;
    for (std::size_t top = bottom;; part = cpu.read(waiting_, --top)) {
      proof::turn(cpu);
      while (part.size() > most_inserted) {
        const Range equal =
            partition(cpu, part, cpu.read(keys_, part.begin + random.below(part.size())), less);
        cpu.write(waiting_, top++, {equal.end, part.end});
        part.end = equal.begin;
      }
      insert_each(cpu, part, less);
      if (top == bottom) return;
    }
  }

 private:
  static constexpr std::size_t most_inserted = 8;

  /// Each key is written for both sides, and only one of them moves on, so no branch is missed.
  template <class Cpu, class Less>
  Range partition(Cpu& cpu, Range part, const T pivot, const Less& less) const {
    std::size_t below = part.begin, above = part.begin, equal = part.end;
    for (std::size_t i = part.begin; i < part.end; ++i) {
      proof::turn(cpu);
      const T key = cpu.read(keys_, i);
      const auto is_below = static_cast<std::size_t>(precedes(cpu, less, key, pivot));
      const auto is_above = static_cast<std::size_t>(precedes(cpu, less, pivot, key));
      cpu.write(keys_, below, key);
      cpu.write(aside_, above, key);
      below += is_below;
      above += is_above;
      if (is_below + is_above == 0) cpu.write(aside_, --equal, key);
    }
    const Range middle{static_cast<Index>(below), static_cast<Index>(below + part.end - equal)};
    for (std::size_t i = 0; i < middle.size(); ++i) {
      proof::turn(cpu);
      cpu.write(keys_, below + i, cpu.read(aside_, part.end - 1 - i));
    }
    for (std::size_t i = part.begin; i < above; ++i) {
      proof::turn(cpu);
      cpu.write(keys_, middle.end + (i - part.begin), cpu.read(aside_, i));
    }
    return middle;
  }

  template <class Cpu, class Less>
  void insert_each(Cpu& cpu, Range part, const Less& less) const {
    for (std::size_t i = part.begin + 1; i < part.end; ++i) {
      proof::turn(cpu);
      const T key = cpu.read(keys_, i);
      std::size_t place = i;
      for (; place > part.begin; --place) {
        const T before = cpu.read(keys_, place - 1);
        if (!precedes(cpu, less, key, before)) break;
        proof::turn(cpu);
        cpu.write(keys_, place, before);
      }
      cpu.write(keys_, place, key);
    }
  }

  Array<T> keys_;
  Array<T> aside_;
  Array<Range> waiting_;
};

}  // namespace lockstep::detail
