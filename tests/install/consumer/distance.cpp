// Prints the distance of a file from the origin.
#include <cstdio>

#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/read_shape.hpp>

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape): the test then fails.
  if (argc != 2) return 2;
  const lockstep::Shape a = lockstep::read_shape(argv[1]);
  const lockstep::Shape b = lockstep::parse_shape("POINT (0 0)");
  std::printf("%g\n", lockstep::hausdorff(a.segments, b.segments).distance);
}
