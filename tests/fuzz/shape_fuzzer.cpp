// Feeds one reader, named by the variable LOCKSTEP_FUZZ_FORMAT, or else whichever is recognised.
// Any input must give a sound shape or an `InputError`.
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include <lockstep/geometry/read_shape.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const format = std::getenv("LOCKSTEP_FUZZ_FORMAT");
  try {
    const lockstep::Shape shape =
        lockstep::parse_shape({reinterpret_cast<const char*>(data), size}, "input",
                              {.format = format == nullptr ? "" : format, .threads = 1});
    if (shape.mask && shape.segments.empty()) return 0;
    if (shape.segments.empty() || shape.feature_of(shape.segments.size() - 1).empty()) std::abort();
    for (const auto& [from, to] : shape.segments) {
      for (const double coordinate : {from.x, from.y, to.x, to.y}) {
        if (!(std::abs(coordinate) <= lockstep::max_coordinate)) std::abort();
      }
    }
  } catch (const lockstep::InputError& error) {
    if (!std::string_view(error.what()).starts_with("input")) std::abort();
  }
  return 0;
}
