// The sizes at which a claim is tested.
#pragma once

#include <cstddef>
#include <vector>

#include <lockstep/pram/verify.hpp>

namespace lockstep::detail {

/// Powers of two.
struct Sizes {
  std::size_t first;
  std::size_t last;
  std::size_t furthest;  ///< While the verdict is open.
};

/// Throws `std::invalid_argument` if the options allow no verdict.
Sizes sizes_for(const Experiment& experiment, const VerifyOptions& options);

/// Empty if the experiment has no second size.
std::vector<Bound> second_sizes_of(const Experiment& experiment);

}  // namespace lockstep::detail
