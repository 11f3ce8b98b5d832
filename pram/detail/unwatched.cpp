#include <lockstep/pram/detail/unwatched.hpp>

namespace lockstep::detail {

constinit thread_local int unwatched_depth = 0;

// Out of line, or the audit's hooks would be compiled into them.
Unwatched::Unwatched() { ++unwatched_depth; }
Unwatched::~Unwatched() { --unwatched_depth; }

}  // namespace lockstep::detail
