// Where segments on the grid cross, and which unit squares they pass, exactly.
//
// The plane is cut into trapezoids at random (Mulmuley; Paterson and Yao). In each round, every
// trapezoid is split by the first of its segments in a random order, into the parts before it,
// after it, above it and below it. So a segment only ever meets those beside it, and the work
// follows the size of the output. CREW; a round takes O(m/p + log m) time for m fragments.
#pragma once

#include <lockstep/algorithms/self_intersection.hpp>
#include <lockstep/geometry/guards/random_key.hpp>

namespace lockstep::detail {

enum class Seek { crossings_and_squares, squares };

/// For segments with a length, of which no two overlap. Each pair is either two segments that
/// cross, or a segment and the number of segments plus that of a square which it passes but does
/// not end in. Every such passage is given, and some pair for every crossing at which no segment
/// ends; either may be given more than once. Throws `TooManyPieces` if memory runs short.
template <Machine M>
Array<CurvePair> find_meetings(M& machine, const Array<Segment>& segments,
                               const Array<Point>& squares, Seek seek, RandomKey random);

}  // namespace lockstep::detail
