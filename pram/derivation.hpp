// How `verify` came by a program's bounds: a tree that follows its proof. docs/proofs.md explains.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <lockstep/pram/bound.hpp>

namespace lockstep {

/// A lemma, and how near the runs came to its limit.
struct CheckedLemma {
  std::string text;
  std::string source;
  std::string site;  ///< "file:line".
  Guarantee guarantee = Guarantee::worst_case;
  /// Count ÷ limit at the largest size that met it: the most, or for an expected one the most of
  /// the families' means.
  double nearness = 0;
  std::string family{};  ///< That came so near.
  /// The runs stay below the limit by more than a factor 2 log n, so its growth is judged too.
  bool is_slack = false;
  bool is_of_routine = false;  ///< It is part of a library routine's proof, not of its caller's.
};

/// The cost of one node of the tree, over the whole run.
struct DerivedCost {
  /// Empty if it has neither been derived nor been measured to be within the claim.
  std::optional<Bound> bound{};
  /// Count ÷ bound at the largest size, on the costliest family.
  double constant = 0;
  /// Some of it has neither contract nor lemma, and was judged by the growth of its counts.
  bool is_measured = false;
};

struct Derivation {
  enum class Kind { phase, part, call, step };

  Kind kind = Kind::phase;
  std::string name;
  std::string site{};      ///< "file:line", or empty for a phase.
  std::string contract{};  ///< Of a call, as in "scan: O(n / p + log n) time, O(n) work".
  DerivedCost time{};
  DerivedCost work{};
  DerivedCost memory{};  ///< Its constant is for the sum of each array's peak.
  std::vector<CheckedLemma> lemmas{};
  std::vector<std::string> growing{};  ///< What should be constant here, and is not.
  std::vector<Derivation> parts{};
};

}  // namespace lockstep
