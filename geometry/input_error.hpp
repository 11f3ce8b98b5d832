#pragma once

#include <stdexcept>

namespace lockstep {

/// Input that cannot be measured. The message names the place and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace lockstep
