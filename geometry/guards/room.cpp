#include <lockstep/geometry/guards/room.hpp>

#include <algorithm>
#include <string>

#include <fmt/core.h>

#include <lockstep/pram/memory_limit.hpp>

namespace lockstep::detail {
namespace {

void require_bytes(const std::string& what, double bytes) {
  try {
    require_memory(what, static_cast<std::size_t>(std::min(bytes, 0x1p62)));
  } catch (const NotEnoughMemory& error) {
    throw TooManyPieces(error.what());
  }
}

}  // namespace

void Room::require_pieces(double pieces) const {
  const std::string shape = fmt::format(
      "a shape that has about {:.0f} pieces when it is cut where it meets itself", pieces);
  require_bytes(shape, pieces * bytes_per_piece);
  if (pieces > most_pieces) {
    throw TooManyPieces(fmt::format("{} is too large for a Voronoi diagram, which takes at most {}",
                                    shape, most_pieces));
  }
}

void Room::require_search(double crossings) {
  constexpr double bytes_per_crossing = 160;
  require_bytes(fmt::format("a shape that meets itself about {:.0f} times", crossings),
                crossings * bytes_per_crossing);
}

}  // namespace lockstep::detail
