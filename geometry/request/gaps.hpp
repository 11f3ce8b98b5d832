// The pauses of tracks, which the Fréchet distance can only take as straight segments.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include <lockstep/geometry/request.hpp>

namespace lockstep::detail {

inline requests::Option gaps_option() {
  return {"join_gaps", requests::Option::Kind::length,
          "For the Fréchet distance, join the parts of a line across gaps up to this long"};
}

inline bool is_narrow_gap(Point from, Point to, double widest) {
  return std::hypot(to.x - from.x, to.y - from.y) <= widest;
}

/// With a segment across each gap of at most `widest`.
inline std::vector<Segment> bridged(std::span<const Segment> parts, double widest) {
  std::vector<Segment> line;
  line.reserve(parts.size());
  for (const Segment& segment : parts) {
    const Point last = line.empty() ? segment.from : line.back().to;
    if (last != segment.from && is_narrow_gap(last, segment.from, widest))
      line.push_back({last, segment.from});
    line.push_back(segment);
  }
  return line;
}

}  // namespace lockstep::detail
