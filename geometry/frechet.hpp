// The continuous Fréchet distance between two lines: the shortest leash with which both can be
// walked from first vertex to last, neither going back. docs/frechet.md describes the engines.
//
// A line is its vertices, which may repeat; one vertex is a line too. The distance is within 10⁻¹⁴
// times the diagonal of the common bounding box, exactly 0 between equal lines, and the same on
// every machine. All functions throw `InputError` for a line without vertices, or a coordinate that
// is not a number within `max_coordinate`.
#pragma once

#include <cstddef>
#include <span>

#include <lockstep/geometry/input_error.hpp>
#include <lockstep/geometry/segment.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {

enum class FrechetEngine {
  automatic,  ///< For speed, in linear memory.
  /// O(log² n) time for each decision, on a processor for each pair of segments. It throws
  /// `InputError` past `most_parallel_cells` pairs, and `NotEnoughMemory` if they would not fit.
  parallel,
};

inline constexpr std::size_t most_parallel_cells = std::size_t{1} << 24U;

struct FrechetOptions {
  FrechetEngine engine = FrechetEngine::automatic;
  /// The most threads to use, or 0 for OpenMP's choice. A machine that is passed has its own.
  std::size_t threads = 0;
};

struct FrechetResult {
  double distance = 0;
  Point from;  ///< On a, where the leash of an optimal walk is longest.
  Point to;    ///< The leash's other end, on b.
};

FrechetResult frechet(std::span<const Point> a, std::span<const Point> b,
                      const FrechetOptions& options = {});
template <Machine M>
FrechetResult frechet(M& machine, std::span<const Point> a, std::span<const Point> b,
                      const FrechetOptions& options = {});

/// Whether the distance is at most `limit`, to the accuracy above; a tie is within. Throws
/// `InputError` also if `limit` is negative or not a number.
bool frechet_within(std::span<const Point> a, std::span<const Point> b, double limit,
                    const FrechetOptions& options = {});
template <Machine M>
bool frechet_within(M& machine, std::span<const Point> a, std::span<const Point> b, double limit,
                    const FrechetOptions& options = {});

}  // namespace lockstep
