// Holds both engines, and each path of pruning, against the brute-force twin on seeded tangles and
// hatchings, from the first set to the second. Usage: differential_tests FIRST_SEED COUNT
#include <array>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <initializer_list>
#include <string>
#include <string_view>

#include <fmt/core.h>

#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/engine.hpp>

#include "programs/twins/brute_force.hpp"
#include "support/hatchings.hpp"
#include "support/tangles.hpp"

namespace lockstep::testing {
namespace {

/// Prime to the number of kinds of tangle, so that every kind is simulated too.
constexpr std::uint64_t simulated_every = 97;

std::string wkt(const Segments& segments) {
  std::string text;
  for (const auto& [from, to] : segments) {
    text += fmt::format("{}({} {}, {} {})", text.empty() ? "" : ", ", from.x, from.y, to.x, to.y);
  }
  return "'MULTILINESTRING (" + text + ")'";
}

/// `automatic` takes the path for small pairs where it can, and else chooses its index.
enum class Path { automatic, voronoi, boxes, strips };
constexpr std::array<std::string_view, 4> path_names = {"auto", "voronoi", "boxes", "strips"};

template <Machine M>
DirectedDistance measured(M& machine, const Segments& a, const Segments& b, Path path,
                          std::uint64_t seed) {
  if (path == Path::automatic || path == Path::voronoi) {
    const Engine engine = path == Path::voronoi ? Engine::voronoi : Engine::automatic;
    return hausdorff(machine, a, b, {.engine = engine, .directed = true, .seed = seed}).a_to_b;
  }
  const auto tree_of = [&](const Segments& set) {
    return detail::build_box_tree(machine, machine.load("segments", set)).value();
  };
  constexpr std::int64_t endless = std::int64_t{1} << 60U;
  return detail::prune(machine, tree_of(a), tree_of(b),
                       {.budget = endless, .patience = path == Path::boxes ? endless : 0})
      .farthest;
}

/// Empty if there is none.
std::string fault_of(const Segments& a, const Segments& b, Path path, std::uint64_t seed) try {
  Native native(1);
  const DirectedDistance found = measured(native, a, b, path, seed);
  if (!tools::is_directed_distance(found, a, b)) return fmt::format("{} is wrong", found.distance);
  if (seed % simulated_every != 0) return "";
  Simulator simulator(a.size() + b.size());
  const DirectedDistance simulated = measured(simulator, a, b, path, seed);
  return simulated.fields() == found.fields() ? "" : "the machines differ";
} catch (const std::exception& error) {
  return error.what();
}

bool passes(std::string_view kind, const Segments& a, const Segments& b,
            std::initializer_list<Path> paths, std::uint64_t seed) {
  for (const Path path : paths) {
    const std::string fault = fault_of(a, b, path, seed);
    if (fault.empty()) continue;
    fmt::print("{}, by {}: {}\nlockstep hausdorff --directed --engine {} --seed {} {} {}\n", kind,
               path_names.at(static_cast<std::size_t>(path)), fault,
               path == Path::voronoi ? "voronoi" : "auto", seed, wkt(a), wkt(b));
    std::fflush(stdout);
    return false;
  }
  return true;
}

bool passes(std::uint64_t seed) {
  const Tangle tangle(seed);
  const auto kind =
      fmt::format("{}, {}", tangle_layouts[tangle.layout], tangle_finishes[tangle.finish]);
  const auto [a, b] = hatchings(seed);
  return passes(kind, tangle.a, tangle.b,
                {Path::automatic, Path::voronoi, Path::boxes, Path::strips}, seed) &&
         passes("hatchings", a, b, {Path::automatic, Path::strips}, seed);
}

}  // namespace
}  // namespace lockstep::testing

int main(int argc, char** argv) try {
  if (argc != 3) throw std::invalid_argument("usage: differential_tests FIRST_SEED COUNT");
  const std::uint64_t first = std::stoull(argv[1]);
  const std::uint64_t count = std::stoull(argv[2]);
  std::uint64_t passed = 0;
  for (std::uint64_t i = 0; i < count; ++i) passed += lockstep::testing::passes(first + i) ? 1 : 0;
  fmt::print("{} passed, {} failed\n", passed, count - passed);
  return passed == count ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
