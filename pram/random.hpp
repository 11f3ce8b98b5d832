// Random numbers for tasks. Each is a hash of the machine's seed and of who asks, so none depends
// on the schedule, and both machines give the same. The hash is that of Steele, Lea and Flood's
// SplitMix64, which is not for secrets.
#pragma once

#include <cstddef>
#include <cstdint>

namespace lockstep {
namespace detail {

/// The key of child number `child`, or the number of that place in a sequence.
constexpr std::uint64_t derived_key(std::uint64_t key, std::uint64_t child) {
  key += (child + 1) * 0x9e3779b97f4a7c15U;
  key = (key ^ (key >> 30U)) * 0xbf58476d1ce4e5b9U;
  key = (key ^ (key >> 27U)) * 0x94d049bb133111ebU;
  return key ^ (key >> 31U);
}

/// A key for one use. What stays in `key` is unrelated to it.
constexpr std::uint64_t split_key(std::uint64_t& key) {
  const std::uint64_t taken = derived_key(key, 0);
  key = derived_key(key, 1);
  return taken;
}

/// No result is more likely than another by more than `bound` / 2⁶⁴ of its chance.
constexpr std::size_t scaled_below(std::uint64_t bits, std::size_t bound) {
  __extension__ using Wide = unsigned __int128;
  return static_cast<std::size_t>(Wide{bits} * bound >> 64U);
}

}  // namespace detail

/// One task's sequence of random numbers. Each costs a tick.
template <class Cpu>
class TaskRandom {
 public:
  TaskRandom(Cpu& cpu, std::uint64_t key) : cpu_(cpu), key_(key) {}

  std::uint64_t bits() {
    cpu_.charge();
    return detail::derived_key(key_, drawn_++);
  }
  /// From 0 to `bound` − 1.
  std::size_t below(std::size_t bound) { return detail::scaled_below(bits(), bound); }
  bool coin() { return below(2) == 1; }
  /// From 0 up to but not including 1.
  double fraction() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }

 private:
  Cpu& cpu_;
  std::uint64_t key_;
  std::uint64_t drawn_ = 0;
};

/// What `machine.random()` returns: one word, which a step captures. Asking it twice for the same
/// task gives the same numbers, so take a new one for each round.
class RandomSource {
 public:
  explicit RandomSource(std::uint64_t key) : key_(key) {}

  template <class Cpu>
  TaskRandom<Cpu> of(Cpu& cpu) const {
    return of(cpu, cpu.id());
  }
  /// By item and not by task, for a step that cuts its items into blocks by the machine.
  template <class Cpu>
  TaskRandom<Cpu> of(Cpu& cpu, std::size_t item) const {
    return {cpu, detail::derived_key(key_, item)};
  }
  /// For the control code: one number from 0 to `bound` − 1.
  [[nodiscard]] std::size_t below(std::size_t bound) const {
    return detail::scaled_below(key_, bound);
  }

 private:
  std::uint64_t key_;
};

}  // namespace lockstep
