// Holds both engines against the brute-force twin on seeded tangles, from the first set to the
// second. Usage: differential_tests FIRST_SEED COUNT
#include <cstdint>
#include <cstdio>
#include <exception>
#include <string>

#include <fmt/core.h>

#include <lockstep/geometry/hausdorff.hpp>

#include "programs/brute_force.hpp"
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

/// Empty if there is none.
std::string fault_of(const Tangle& tangle, Engine engine, std::uint64_t seed) try {
  const HausdorffOptions options{.engine = engine, .directed = true, .threads = 1, .seed = seed};
  const DirectedDistance found = hausdorff(tangle.a, tangle.b, options).a_to_b;
  if (!tools::is_directed_distance(found, tangle.a, tangle.b)) {
    return fmt::format("{} is wrong", found.distance);
  }
  if (seed % simulated_every != 0) return "";
  Simulator machine(tangle.a.size() + tangle.b.size());
  const DirectedDistance simulated = hausdorff(machine, tangle.a, tangle.b, options).a_to_b;
  return simulated.fields() == found.fields() ? "" : "the machines differ";
} catch (const std::exception& error) {
  return error.what();
}

bool passes(std::uint64_t seed) {
  const Tangle tangle(seed);
  for (const Engine engine : {Engine::automatic, Engine::voronoi}) {
    const std::string fault = fault_of(tangle, engine, seed);
    if (fault.empty()) continue;
    fmt::print("{}, {}: {}\nlockstep hausdorff --directed --engine {} --seed {} {} {}\n",
               tangle_layouts[tangle.layout], tangle_finishes[tangle.finish], fault,
               engine == Engine::voronoi ? "voronoi" : "auto", seed, wkt(tangle.a), wkt(tangle.b));
    std::fflush(stdout);
    return false;
  }
  return true;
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
