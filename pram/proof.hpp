// A program's proof, stated beside its code: contracts of routines, and lemmas on the sizes of
// lists, the turns of loops and the depths of recursions. `verify` checks each in every run, and
// derives the program's bounds from them. They cost no tick, and nothing natively. docs/proofs.md
// explains.
//
// Each class here holds from its declaration to the end of its scope. In a bound, n is the size of
// the innermost `Section` or `Call`, or else that of the input, and p is the number of processors.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include <lockstep/pram/array.hpp>
#include <lockstep/pram/bound.hpp>
#include <lockstep/pram/step.hpp>

namespace lockstep {
namespace proof {

/// The words and the order of growth of an inequality. Its two numbers are given beside it.
struct Lemma {
  constexpr Lemma(const char* text, const Bound& bound, const char* source,
                  Guarantee guarantee = Guarantee::worst_case, const char* file = __builtin_FILE(),
                  int line = __builtin_LINE())
      : text(text), source(source), guarantee(guarantee), file(file), line(line), named_(&bound) {}
  /// A bound is large, and a task may state a lemma often. So only a temporary one is copied.
  constexpr Lemma(const char* text, const Bound&& bound, const char* source,
                  Guarantee guarantee = Guarantee::worst_case, const char* file = __builtin_FILE(),
                  int line = __builtin_LINE())
      : text(text), source(source), guarantee(guarantee), file(file), line(line), copy_(bound) {}

  /// Of the limit.
  [[nodiscard]] constexpr const Bound& bound() const { return copy_ ? *copy_ : *named_; }

  const char* text;    ///< With the constant, as in "at most 2 n log n pieces".
  const char* source;  ///< Why it holds, or where that is shown.
  Guarantee guarantee;
  const char* file;
  int line;

 private:
  const Bound* named_ = nullptr;
  std::optional<Bound> copy_;
};

/// What a routine promises, if the functions that it is given take constant time.
struct Contract {
  constexpr Contract(const char* name, const Bound& time, const Bound& work,
                     const char* file = __builtin_FILE(), int line = __builtin_LINE())
      : name(name), time(time), work(work), file(file), line(line) {}

  const char* name;
  Bound time;
  Bound work;
  const char* file;
  int line;
};

}  // namespace proof

namespace detail {

class Ledger;

enum class ScopeKind {
  phase,
  part,
  call,
  list,
  loop,
  sweep,
  shrinking,
  recursion,
  task_loop,
  step,
  array
};

/// What one of the classes below declares.
struct Declaration {
  ScopeKind kind;
  const proof::Lemma* lemma = nullptr;
  const proof::Contract* contract = nullptr;
  const Label* label = nullptr;
  std::size_t size = 0;
  std::size_t limit = 0;
  const void* array = nullptr;
};

void open_scope(Ledger& ledger, const Declaration& declaration);
void open_task_loop(Ledger& ledger, const proof::Lemma& lemma, std::size_t limit);
void close_scope(Ledger& ledger);
void count_turn(Ledger& ledger);
void count_round(Ledger& ledger, std::size_t items);

/// Only the simulator and its processors have a ledger, and only if it was asked for.
template <class Who>
[[gnu::always_inline]] inline Ledger* ledger_if_any(Who& who) {
  if constexpr (requires { ledger_of(who); }) return ledger_of(who);
  return nullptr;
}

class [[nodiscard]] ProofScope {
 public:
  ProofScope(const ProofScope&) = delete;
  ProofScope& operator=(const ProofScope&) = delete;

 protected:
  template <class Who>
  [[gnu::always_inline]] ProofScope(Who& who, const Declaration& declaration)
      : ledger_(ledger_if_any(who)) {
    if (ledger_ == nullptr) return;
    if constexpr (requires { who.id(); }) {
      open_task_loop(*ledger_, *declaration.lemma, declaration.limit);
    } else {
      open_scope(*ledger_, declaration);
    }
  }
  [[gnu::always_inline]] ~ProofScope() {
    if (ledger_ != nullptr) close_scope(*ledger_);
  }

 private:
  Ledger* ledger_;
};

}  // namespace detail

namespace proof {

/// A piece of the proof with a size n of its own. Its steps, arrays and calls have O(n) items.
class Section : detail::ProofScope {
 public:
  template <class M>
  Section(M& machine, const Label& name, std::size_t n)
      : ProofScope(machine, {.kind = detail::ScopeKind::part, .label = &name, .size = n}) {}
};

/// A `Section` that is held to a contract. It stands in the routine's first line.
class Call : detail::ProofScope {
 public:
  template <class M>
  Call(M& machine, const Contract& contract, std::size_t n, const Label* caller = nullptr)
      : ProofScope(machine, {detail::ScopeKind::call, nullptr, &contract, caller, n}) {}
};

/// A list has at most `limit` items, and the steps, arrays and calls in this scope have no more,
/// but for a constant factor.
class List : detail::ProofScope {
 public:
  template <class M>
  List(M& machine, const Lemma& lemma, std::size_t items, std::size_t limit)
      : ProofScope(machine, {detail::ScopeKind::list, &lemma, nullptr, nullptr, items, limit}) {}
  /// The lemma then also answers for the memory of that array.
  template <class M, class T>
  List(M& machine, const Lemma& lemma, const Array<T>& list, std::size_t limit)
      : ProofScope(machine, {detail::ScopeKind::list, &lemma, nullptr, nullptr, list.size(), limit,
                             detail::ArrayAccess::untyped(list).owner.get()}) {}
};

/// At most `limit` calls of `turn`. `who` is the machine, or a task's `cpu`.
class Loop : detail::ProofScope {
 public:
  template <class Who>
  [[gnu::always_inline]] Loop(Who& who, const Lemma& lemma, std::size_t limit)
      : ProofScope(who, {.kind = detail::ScopeKind::loop, .lemma = &lemma, .limit = limit}) {}
};

/// A `Loop` of the control code whose steps go over the items once in all, as halving ones do.
class Sweep : detail::ProofScope {
 public:
  template <class M>
  Sweep(M& machine, const Lemma& lemma, std::size_t limit)
      : ProofScope(machine, {.kind = detail::ScopeKind::sweep, .lemma = &lemma, .limit = limit}) {}
};

/// A loop whose rounds have ever fewer items, and cost at most a multiple of those or a power of
/// their logarithm. A round on m items weighs ⌈m log n / n⌉ + ⌈log m⌉ + 1, and all at most `limit`,
/// which is O(log n). Together they then cost as much as one round on n items, and O(log n).
class Shrinking : detail::ProofScope {
 public:
  template <class M>
  Shrinking(M& machine, const Lemma& lemma, std::size_t limit)
      : ProofScope(machine,
                   {.kind = detail::ScopeKind::shrinking, .lemma = &lemma, .limit = limit}) {}

  /// Begins a round, in which n means `items`. No other declaration may be open within this one.
  template <class M>
  void round(M& machine, std::size_t items) const {
    if (detail::Ledger* ledger = detail::ledger_if_any(machine))
      detail::count_round(*ledger, items);
  }
};

/// One call on `n` items, of a recursion on groups that divides its items and its processors. Calls
/// nest at most `limit` deep, as the outermost one gives it.
class Recursion : detail::ProofScope {
 public:
  template <class M>
  Recursion(M& machine, const Lemma& lemma, std::size_t n, std::size_t limit)
      : ProofScope(machine, {detail::ScopeKind::recursion, &lemma, nullptr, nullptr, n, limit}) {}
};

/// Begins a turn of the innermost `Loop` or `Sweep` of this task, or of the control code.
template <class Who>
[[gnu::always_inline]] inline void turn(Who& who) {
  if (detail::Ledger* ledger = detail::ledger_if_any(who)) detail::count_turn(*ledger);
}

}  // namespace proof
}  // namespace lockstep
