// Shortest paths between all pairs, by squaring the matrix of lengths with min for plus and plus
// for times. CREW, O(log² n) time on n³ / log n processors, O(n³ log n) work, O(n³ / log n) memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <stdexcept>

#include <lockstep/algorithms/matrix_product.hpp>
#include <lockstep/algorithms/scan.hpp>

namespace lockstep {

/// The length of an edge or a path that does not exist.
template <class T>
inline constexpr T no_path = std::numeric_limits<T>::max();

/// Row u, column v of `lengths` is the edge from u to v. Edges may be negative. If a cycle is, the
/// result is negative on its diagonal, and the rest means nothing. 2n times any length must fit T.
template <Machine M, Cell T>
Matrix<T> shortest_paths(M& machine, const Matrix<T>& lengths) {
  const std::size_t n = lengths.rows;
  if (lengths.columns != n) throw std::invalid_argument("shortest_paths needs a square matrix");
  auto distances =
      tabulate(machine, "distances", n, n, [=](auto& cpu, std::size_t u, std::size_t v) {
        const T length = cpu.read(lengths, u, v);
        return u == v ? std::min(length, T{0}) : length;
      });
  const auto joined = [](T a, T b) -> T {
    return a == no_path<T> || b == no_path<T> ? no_path<T> : a + b;
  };
  const proof::Loop squarings(
      machine, {"at most ⌈log n⌉ squarings", bounds::log_n, "each doubles the edges of a path"},
      log2_up(n));
  for (std::size_t edges = 1; edges < n; edges *= 2) {
    proof::turn(machine);
    const auto phase = machine.phase("square");
    distances = matrix_product(machine, distances, distances, Minimum(), joined);
  }
  return distances;
}

}  // namespace lockstep
