// Looks for a smaller input on which a program fails in the same way.
#include "command/isolated_runs.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include <fmt/format.h>

namespace lockstep::tools {
namespace {

/// More make too long a command line.
constexpr std::size_t most_keys = 64;
constexpr std::size_t most_attempts = 2000;
constexpr std::uint64_t most_effort = std::uint64_t{1} << 25U;

/// A program with fewer families may rely on what they share, such as keys that are not negative.
bool takes_any_keys(const Program& program) {
  return program.intake.what == key_intake().what &&
         std::ranges::all_of(key_families(), [&](const std::string& family) {
           return std::ranges::count(program.families, family) > 0;
         });
}

class Shrinker {
 public:
  Shrinker(const Program& program, Fault first) : fault(std::move(first)), program_(program) {}

  void lower_n() {
    for (std::size_t passes = 0; passes + 1 < fault.input.n;) {
      const std::size_t middle = (passes + fault.input.n) / 2;
      if (!fails_on({middle, fault.input.family, fault.input.seed})) passes = middle;
    }
  }

  /// Each of these returns whether it got anywhere.
  bool take_keys() { return fails_on_keys(make_keys(fault.input)); }

  bool drop_keys() {
    const std::size_t had = keys_.size();
    for (std::size_t count = had / 2; count > 0; count = count > 4 ? count / 2 : count - 1) {
      // If no sixteenth of so many can go, the fault needs them all.
      if (keys_.size() > most_keys && 16 * count < keys_.size() / 2) break;
      for (std::size_t first = 0; first + count <= keys_.size() && count < keys_.size();) {
        Keys fewer = keys_;
        const auto from = fewer.begin() + static_cast<std::ptrdiff_t>(first);
        fewer.erase(from, from + static_cast<std::ptrdiff_t>(count));
        if (!fails_on_keys(fewer)) first += count;
      }
    }
    return keys_.size() < had;
  }

  bool simplify_keys() {
    bool changed = false;
    for (std::size_t i = 0; i < keys_.size(); ++i) {
      while (simplify(i)) changed = true;
    }
    return changed;
  }

  Fault fault;

 private:
  bool simplify(std::size_t i) {
    const std::int64_t key = keys_[i];
    for (const std::int64_t simpler : Keys{0, key < 0 ? -1 : 1, key / 16, key / 2}) {
      Keys changed = keys_;
      changed[i] = simpler;
      if (std::abs(simpler) < std::abs(key) && fails_on_keys(changed)) return true;
    }
    return false;
  }

  [[nodiscard]] bool is_spent() const {
    return attempts_ >= most_attempts || effort_ >= most_effort;
  }

  bool fails_on_keys(const Keys& keys) {
    if (is_spent()) return false;
    Input input{keys.size(), program_.families.front(), fault.input.seed};
    input.given.emplace_back("--values", fmt::to_string(fmt::join(keys, ",")));
    if (!fails_on(input)) return false;
    keys_ = keys;
    return true;
  }

  bool fails_on(const Input& input) {
    if (is_spent()) return false;
    IsolatedRuns run = run_isolated(program_, {input});
    // An endless run has used up the time of all attempts.
    attempts_ += run.fault && run.fault->kind == FaultKind::endless ? most_attempts : 1;
    effort_ += std::max<std::uint64_t>(run.effort, input.n);
    if (!run.fault || run.fault->kind != fault.kind) return false;
    fault = std::move(*run.fault);
    return true;
  }

  const Program& program_;
  Keys keys_;
  std::size_t attempts_ = 0;
  std::uint64_t effort_ = 0;
};

}  // namespace

Fault shrunk(const Program& program, Fault fault) {
  if (fault.kind == FaultKind::endless) return fault;
  Shrinker shrinker(program, std::move(fault));
  shrinker.lower_n();
  Fault generated = shrinker.fault;
  if (!takes_any_keys(program) || !shrinker.take_keys()) return generated;
  shrinker.drop_keys();
  if (shrinker.fault.input.n > most_keys) return generated;
  while (shrinker.simplify_keys() && shrinker.drop_keys()) continue;
  return shrinker.fault;
}

}  // namespace lockstep::tools
