// The Hausdorff distance between two sets of line segments.
//
// The sets may cross and overlap themselves. The distance is within 10⁻¹⁴ times the diagonal of
// their common bounding box, exactly 0 from a set to one that has all its segments, and the same
// on every machine. Any number of threads may call these functions at once, each on its own
// machine if it passes one. All throw `InputError` for an empty set, or a coordinate that is not a
// number within `max_coordinate`. `Engine::voronoi` also throws it for a set that crosses itself so
// often that its pieces would not fit in memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <lockstep/geometry/directed_distance.hpp>
#include <lockstep/geometry/input_error.hpp>
#include <lockstep/geometry/segment.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {

enum class Engine {
  voronoi,    ///< Alt and Scharf's algorithm.
  automatic,  ///< Branch and bound, which hands to `voronoi` what it cannot decide at that cost.
};

struct HausdorffOptions {
  Engine engine = Engine::automatic;
  bool directed = false;  ///< From a to b only.
  /// The most threads to use, or 0 for OpenMP's choice. A machine that is passed has its own.
  std::size_t threads = 0;
  /// With the input, it makes the Voronoi engine's random choices. They change only its cost.
  std::uint64_t seed = 1;
};

struct HausdorffResult {
  double distance = 0;
  DirectedDistance a_to_b;
  std::optional<DirectedDistance> b_to_a;  ///< Unless `directed`.
  std::size_t handed_over = 0;             ///< Segments that pruning left to the Voronoi engine.
};

struct WithinResult {
  bool within = true;
  /// If not within, one of these is a point beyond the limit, though not always the farthest.
  std::optional<DirectedDistance> a_to_b;
  std::optional<DirectedDistance> b_to_a;
  std::size_t handed_over = 0;  ///< As in `HausdorffResult`.
};

namespace detail {
struct BoxTree;
struct PreparedData;

/// For other measures, which keep their own trees.
template <Machine M>
DirectedDistance directed_distance(M& machine, const BoxTree& source, const BoxTree& target);
}  // namespace detail

/// A set of segments with its index, for comparing one shape against many. It never changes, so
/// copies are cheap and threads may share it.
class PreparedShape {
 public:
  /// `threads` is as in `HausdorffOptions`.
  explicit PreparedShape(std::vector<Segment> segments, std::size_t threads = 0);
  // Moving copies, so that no shape is ever left empty.
  PreparedShape(const PreparedShape&) = default;
  PreparedShape& operator=(const PreparedShape&) = default;

  [[nodiscard]] std::span<const Segment> segments() const;

 private:
  friend detail::PreparedData;
  std::shared_ptr<const detail::PreparedData> data_;
};

HausdorffResult hausdorff(std::span<const Segment> a, std::span<const Segment> b,
                          const HausdorffOptions& options = {});
HausdorffResult hausdorff(const PreparedShape& a, const PreparedShape& b,
                          const HausdorffOptions& options = {});
template <Machine M>
HausdorffResult hausdorff(M& machine, std::span<const Segment> a, std::span<const Segment> b,
                          const HausdorffOptions& options = {});

/// Whether the distance is at most `limit`, to the accuracy above; a tie is within. Stops as soon
/// as it knows. Throws `InputError` also if `limit` is negative or not a number.
WithinResult hausdorff_within(std::span<const Segment> a, std::span<const Segment> b, double limit,
                              const HausdorffOptions& options = {});
WithinResult hausdorff_within(const PreparedShape& a, const PreparedShape& b, double limit,
                              const HausdorffOptions& options = {});
template <Machine M>
WithinResult hausdorff_within(M& machine, std::span<const Segment> a, std::span<const Segment> b,
                              double limit, const HausdorffOptions& options = {});

}  // namespace lockstep
