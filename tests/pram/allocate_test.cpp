#include <string_view>

#include <gtest/gtest.h>

#include <lockstep/pram/matrix.hpp>

namespace {

/// As a user's program may have it, beside the library's.
template <class T, lockstep::Machine M>
lockstep::Array<T> allocate(M& machine, std::string_view name, std::size_t size) {
  return machine.template allocate<T>(name, 2 * size);
}

TEST(Allocate, LeavesAUsersFunctionOfThatNameAlone) {
  lockstep::Simulator machine(1);
  EXPECT_EQ(allocate<int>(machine, "own", 3).size(), 6);
  EXPECT_EQ(lockstep::allocate<int>(machine, "ours", 3).size(), 3);
  EXPECT_EQ(lockstep::allocate<int>(machine, "matrix", 3, 4).cells.size(), 12);
}

}  // namespace
