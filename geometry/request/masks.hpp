// What requests know of masks: their sizes, and the answers if one is empty.
#pragma once

#include <lockstep/geometry/request/run.hpp>

namespace lockstep::detail {

/// Warns if both are masks, and do not cover the same rectangle.
void check_mask_sizes(const Shape& a, const Shape& b, const Warn& warn);

/// Answers or refuses in the question's place, and returns true, if it cannot take an empty mask.
bool answer_for_empty_mask(const Question& question, const Request& request, Answer& answer);

}  // namespace lockstep::detail
