// The simulator's ticks by phase and by a step's label and site.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include <lockstep/pram/cost.hpp>
#include <lockstep/pram/step.hpp>

namespace lockstep::detail {

class LabelAccounts {
 public:
  /// Opens the account at its first use.
  std::size_t position_of(std::size_t phase, const std::string& phase_name, const Label& label);
  LabelCost& operator[](std::size_t position) { return accounts_[position]; }

  /// In order of first use.
  [[nodiscard]] const std::vector<LabelCost>& all() const { return accounts_; }

 private:
  std::vector<LabelCost> accounts_;
  std::vector<std::multimap<int, std::size_t>> positions_;  // For each phase, by source line.
};

}  // namespace lockstep::detail
