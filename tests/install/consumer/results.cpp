// Prints results to the last bit, which no option of this program's build may change. It does no
// arithmetic on doubles itself.
#include <bit>
#include <cmath>
#include <cstdint>
#include <iostream>
#include <random>
#include <string>
#include <vector>

#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/read_shape.hpp>
#include <lockstep/geometry/segment_intersections.hpp>

namespace {

using lockstep::Engine;
using Segments = std::vector<lockstep::Segment>;

std::uint64_t bits_of(double value) { return std::bit_cast<std::uint64_t>(value); }

/// Segments between multiples of 10^`exponent`, which in binary are full of near ties.
Segments lattice(std::mt19937& random, int count, unsigned side, int exponent) {
  std::string text;
  for (int i = 0; i < count; ++i) {
    for (const char* before : {"LINESTRING (", " ", ", ", " "}) {
      text += before + std::to_string(random() % side) + 'e' + std::to_string(exponent);
    }
    text += ")\n";
  }
  return lockstep::parse_shape(text).segments;
}

template <class Result>
void print(const std::string& name, const Result& result) {
  try {
    std::cout << name << ": " << result() << '\n';
  } catch (const lockstep::InputError& error) {
    std::cout << error.what() << '\n';
  }
}

void print_distances(const std::string& name, const Segments& a, const Segments& b, Engine engine) {
  const lockstep::HausdorffOptions options{.engine = engine, .threads = 2};
  print(name, [&] { return bits_of(hausdorff(a, b, options).distance); });
  print(name + " prepared", [&] {
    return bits_of(
        hausdorff(lockstep::PreparedShape(a), lockstep::PreparedShape(b), options).distance);
  });
  print(name + " within 0", [&] { return hausdorff_within(a, b, 0, options).within; });
}

void print_crossing(int exponent) {
  const auto line = [&](const std::string& from_y, const std::string& to_y) {
    const std::string unit = 'e' + std::to_string(exponent);
    return lockstep::parse_shape("LINESTRING (0 " + from_y + unit + ", 4" + unit + ' ' + to_y +
                                 unit + ')')
        .segments;
  };
  lockstep::Native machine(1);
  print("crossing", [&] {
    const auto found = lockstep::checked_first_last(machine, line("0", "3"), line("4", "0"));
    return bits_of(found.at(0).value_or(lockstep::Segment{}).from.x);
  });
}

bool flushes_to_zero() {
  const volatile double tiny = 1e-310;
  return bits_of(tiny + tiny) == 0;
}

}  // namespace

int main(int argc, char** /*argv*/) {  // NOLINT(bugprone-exception-escape): the test then fails.
  const bool flushed = flushes_to_zero();
  std::mt19937 random(1);
  for (const int exponent : {-1, 0, 150, -160, -305, -315}) {
    const std::string name = "1e" + std::to_string(exponent);
    for (int i = 0; i < 10; ++i) {
      const Segments a = lattice(random, 6, 12, exponent);
      const Segments b = lattice(random, 6, 12, exponent);
      print_distances(name + " voronoi", a, b, Engine::voronoi);
      print_distances(name + " pruning", a, b, Engine::automatic);
    }
    const Segments many = lattice(random, 5000, 1000, exponent);
    print_distances(name + " on threads", many, lattice(random, 20, 1000, exponent),
                    Engine::automatic);
    print_crossing(exponent);
  }

  // Without optimisation, this gives the linker a `std::isnan` that is always false.
  if (std::isnan(static_cast<double>(argc))) return 1;
  const auto not_a_number = std::bit_cast<double>(~std::uint64_t{0});
  const Segments good = lattice(random, 6, 12, 0);
  Segments bad = good;
  bad[3].to.y = not_a_number;
  print_distances("not a number", good, bad, Engine::automatic);
  std::cout << lockstep::json_number(not_a_number) << '\n';
  print("empty point", [] {
    return lockstep::parse_shape("0101000000000000000000F87F000000000000F87F").segments.size();
  });
  return flushes_to_zero() == flushed ? 0 : 1;
}
