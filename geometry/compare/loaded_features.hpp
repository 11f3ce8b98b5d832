// A list of features in a machine, each in an array of its own. The control code finds an array by
// its feature's position, as it would find an address.
#pragma once

#include <cstddef>
#include <string_view>
#include <type_traits>
#include <vector>

#include <lockstep/geometry/many.hpp>
#include <lockstep/pram/detail/borrow.hpp>

namespace lockstep::detail {

/// The list must outlive it.
class LoadedFeatures {
 public:
  template <Machine M>
  LoadedFeatures(M& machine, std::string_view name, FeatureList features) : given_(features) {
    std::vector<std::size_t> counts;
    counts.reserve(features.size());
    for (const std::span<const Segment> feature : features) {
      counts.push_back(feature.size());
      if constexpr (!std::is_same_v<M, Native>) arrays_.push_back(machine.load(name, feature));
    }
    sizes = machine.load("feature sizes", counts);
  }

  [[nodiscard]] std::size_t size() const { return given_.size(); }

  Array<Segment> at(Native& machine, std::size_t i) const {
    return borrow(machine, "a feature", given_[i]);
  }
  Array<Segment> at(Simulator& machine, std::size_t i) const {
    machine.read(sizes, i);
    return arrays_[i];
  }

  Array<std::size_t> sizes;

 private:
  FeatureList given_;
  std::vector<Array<Segment>> arrays_;  ///< Only the simulator needs copies.
};

}  // namespace lockstep::detail
