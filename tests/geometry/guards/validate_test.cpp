#include <cmath>
#include <vector>

#include <gtest/gtest.h>

#include <lockstep/geometry/guards/validate.hpp>
#include <lockstep/geometry/input_error.hpp>

namespace lockstep {
namespace {

TEST(Validate, RefusesEmptyShapesAndUnusableCoordinates) {
  EXPECT_THROW(detail::validate({}, "a"), InputError);
  for (const double bad : {std::nan(""), HUGE_VAL, -1e301}) {
    EXPECT_THROW(detail::validate(std::vector<Segment>{{{0, 0}, {1, bad}}}, "a"), InputError);
  }
  EXPECT_NO_THROW(detail::validate(std::vector<Segment>{{{0, 0}, {1, 1e300}}}, "a"));
}

}  // namespace
}  // namespace lockstep
