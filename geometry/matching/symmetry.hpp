// A drawn circle, a gear or a bolt pattern looks the same after a part of a turn, so only the
// angles within that part need a search. CREW, O(n) work, O(n/p + log n) time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numbers>

#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/geometry/matching/motions.hpp>

namespace lockstep::detail {

/// The supposition that a set lists |`order`| turned copies of its first segments, one after
/// another. They follow each other clockwise if it is negative.
class TurnedCopies {
 public:
  template <class Cpu>
  TurnedCopies(Cpu& cpu, const Array<Segment>& segments, std::int64_t order)
      : count_(static_cast<std::size_t>(std::abs(order))),
        length_(segments.size() / count_),
        angle_(2 * std::numbers::pi / static_cast<double>(order)) {
    // Points that lie nearly opposite fix the centre best.
    const std::size_t opposite = count_ / 2;
    const Point from = cpu.read(segments, 0).from;
    const Point to = cpu.read(segments, opposite * length_).from;
    const double lever = 0.5 / std::tan(angle_ * static_cast<double>(opposite) / 2);
    centre_ = {(from.x + to.x) / 2 - lever * (to.y - from.y),
               (from.y + to.y) / 2 + lever * (to.x - from.x)};
  }

  /// How far a segment lies from where it would have to.
  template <class Cpu>
  double error(Cpu& cpu, const Array<Segment>& segments, std::size_t i) const {
    const std::size_t copy = i / length_;
    const Pose pose({0, 0, angle_ * static_cast<double>(copy), 0});
    const Segment first = cpu.read(segments, i % length_);
    const Segment own = cpu.read(segments, i);
    const auto between = [&](Point model, Point point) {
      return length_of({pose.turned(difference(model, centre_)), difference(point, centre_)});
    };
    cpu.charge();
    return std::max(between(first.from, own.from), between(first.to, own.to));
  }

 private:
  std::size_t count_;
  std::size_t length_;
  double angle_;
  Point centre_;
};

/// A k such that the set lies within `tolerance` of one that each k-th of a turn leaves the same.
/// A few segments choose the greatest k that could do, and then all must agree, or it is 1.
template <Machine M>
std::size_t order_of_symmetry(M& machine, const Array<Segment>& segments, double tolerance) {
  const auto phase = machine.phase("symmetry");
  const std::size_t n = segments.size();
  const auto could_do = [=](auto& cpu, std::size_t i) -> std::int64_t {
    const std::size_t count = i / 2 + 2;
    cpu.charge();
    if (n % count != 0) return 1;
    const std::int64_t order = (i % 2 == 0 ? 1 : -1) * static_cast<std::int64_t>(count);
    const TurnedCopies copies(cpu, segments, order);
    for (const std::size_t sample : {n / count, n / 3, 2 * n / 3, n - 1}) {
      if (!(copies.error(cpu, segments, sample) <= tolerance)) return 1;
    }
    return order;
  };
  const std::int64_t order =
      reduce_items(machine, 2 * (n - 1), could_do, 1,
                   [](std::int64_t a, std::int64_t b) { return b == 1 ? a : b; });
  if (order == 1) return 1;
  const auto error = [=, copies = TurnedCopies(machine, segments, order)](
                         auto& cpu, std::size_t i) { return copies.error(cpu, segments, i); };
  const double greatest = reduce_items(machine, n, error, 0, Maximum());
  return greatest <= tolerance ? static_cast<std::size_t>(std::abs(order)) : 1;
}

}  // namespace lockstep::detail
