// The continuous Fréchet distance between two lines: the shortest leash with which both can be
// walked from first vertex to last, neither going back. docs/frechet.md describes the engines.
//
// A line is its vertices, which may repeat; one vertex is a line too. The distance is within 10⁻¹⁴
// times the diagonal of the common bounding box, exactly 0 between equal lines, and the same on
// every machine. All functions throw `InputError` for a line without vertices, or a coordinate that
// is not a number within `max_coordinate`.
#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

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

struct AlignmentOptions {
  bool partial = false;  ///< All of a goes with the stretch of b that is most like it.
  /// Both lines are rings, which are closed if need be, and the walk on b may begin anywhere. With
  /// `partial` only b is, and the stretch may run past its first vertex.
  bool closed = false;
  bool either_direction = false;  ///< b is walked backwards if that is clearly better.
  bool coupling = false;
  std::size_t threads = 0;  ///< As in `FrechetOptions`.
  /// If the distance is above this, as `frechet_within` judges it, the result only says infinity.
  double limit = std::numeric_limits<double>::infinity();
};

/// Positions on both lines. 2.5 is the middle of the third segment. On a ring of m segments they go
/// on past m, so that m + 2.5 is the same point.
struct CoupledPositions {
  double a = 0;
  double b = 0;
  LOCKSTEP_FIELDS(a, b)

  friend bool operator==(const CoupledPositions&, const CoupledPositions&) = default;
};

struct Alignment {
  FrechetResult leash;  ///< The distance, and where it is needed.
  double start = 0;     ///< The positions on b at which the walk begins and ends.
  double end = 0;
  bool is_reversed = false;
  /// If it was asked for: an optimal walk from start to end, with a pair at every vertex of either
  /// line. Between two pairs, both go straight and evenly. No leash is longer than the distance by
  /// more than 10⁻¹⁰ times the diagonal.
  std::vector<CoupledPositions> coupling{};
};

/// The Fréchet distance with some freedom on b, and the walk itself, by the engine `automatic`.
Alignment align(std::span<const Point> a, std::span<const Point> b,
                const AlignmentOptions& options = {});
template <Machine M>
Alignment align(M& machine, std::span<const Point> a, std::span<const Point> b,
                const AlignmentOptions& options = {});

}  // namespace lockstep
