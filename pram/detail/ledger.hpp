// The simulator's accounts by site: a tree of a run's phases, declarations, steps and arrays. A
// cost is a product of the figures on the way to it, so pram/verdicts/ can judge each figure by
// itself.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <lockstep/pram/proof.hpp>

namespace lockstep::detail {

/// The figures of a site, each the most that a run met. Unless a lemma bounds it, each should be
/// constant.
enum class Figure {
  repeats,   ///< How often it is reached in one turn of what encloses it.
  items,     ///< Its tasks, cells or size ÷ the size of the enclosing part or list.
  ticks,     ///< Of one task, or one turn of a task's loop, without the declared loops inside.
  crowding,  ///< By how much a group is worse off for processors than the machine.
  limit,     ///< A lemma's limit ÷ its bound.
  count,     ///< A lemma's count ÷ its bound.
};
inline constexpr std::size_t figure_count = 6;

/// A lemma or a contract, kept beyond the run.
struct Statement {
  std::string text;
  std::string source;
  Guarantee guarantee = Guarantee::worst_case;
  Bound bound;  ///< Of a lemma's limit, or of a contract's time.
  Bound work;   ///< Of a contract.
};

struct Inequality {
  std::uint64_t count = 0;
  std::uint64_t limit = 0;

  [[nodiscard]] double nearness() const {
    return static_cast<double>(count) / (limit == 0 ? 0.5 : static_cast<double>(limit));
  }
};

/// One site, as reached by one way through the tree.
struct Account {
  ScopeKind kind = ScopeKind::phase;
  std::size_t parent = 0;  ///< It comes earlier.
  std::string name;        ///< Empty for the reads and writes of the control code.
  std::string site;        ///< "file:line", or empty.
  std::shared_ptr<const Statement> statement{};
  std::array<double, figure_count> figures{};
  Inequality nearest{};  ///< Of a lemma.
  Inequality total{};
  std::uint64_t checks = 0;  ///< How many inequalities that total has.
  // Of a step.
  std::size_t label = 0;  ///< Its position in `Cost::labels`.
  std::uint64_t time = 0;
  std::uint64_t work = 0;
  double even_time = 0;
  std::uint64_t cells = 0;  ///< Of an array, the most that were alive at once.

  void raise(Figure figure, double value);
  [[nodiscard]] bool has_lemma() const { return statement && kind != ScopeKind::call; }
  /// An expected bound is not broken by one run.
  [[nodiscard]] bool is_broken() const {
    return has_lemma() && statement->guarantee != Guarantee::expected &&
           nearest.count > nearest.limit;
  }
};

/// Whether a source file is one of Lockstep's step programs, in its checkout or installed.
bool is_of_library(std::string_view path);

class Ledger {
 public:
  /// Without `trusts_program`, only the library's declarations count.
  Ledger(std::size_t n, std::size_t processors, bool trusts_program);

  void open_phase(std::string_view name);
  void open(const Declaration& declaration);
  void open_task_loop(const proof::Lemma& lemma, std::size_t limit);
  /// The innermost loop of the running task, or else the innermost scope.
  void close();
  void turn();
  void round(std::size_t items);

  /// An access by the control code is a step without a name and without tasks.
  void begin_step(const Label& label);
  void begin_task(const std::uint64_t* clock);
  void end_task();
  /// Returns the account, whose time is booked once it is known to lie on the slowest way.
  std::size_t end_step(std::size_t tasks, std::size_t label, std::uint64_t work);
  void book_time(std::size_t account, std::uint64_t time, double even_time);

  void fork();
  void next_lane();
  /// From now on the control code has so many processors.
  void set_processors(std::size_t processors) { processors_ = processors; }
  void join(std::size_t processors);

  void array_created(const void* array, std::string_view name, std::size_t cells);
  void array_freed(const void* array);

  /// The first stands for the whole run.
  [[nodiscard]] std::vector<Account> accounts() const;

 private:
  /// What identifies an account among its siblings, and what is kept only during the run.
  struct Entry {
    const char* file = nullptr;
    int line = 0;
    std::vector<std::size_t> children{};
    std::uint64_t turn = 0;  // In which it was last reached,
    double in_turn = 0;      // and how often.
    std::uint64_t sweep = 0;
    double swept_items = 0;
    std::uint64_t live_arrays = 0;
    std::uint64_t live_cells = 0;
    Inequality most{};  // Of a task's loop in this step, each number by itself.
  };

  struct Scope {
    std::size_t account;
    std::uint64_t turn;  // Unique in the run.
    std::size_t n = 0;
    double items;  // To which the sizes within are compared.
    std::size_t processors;
    std::uint64_t sweep = 0;
    Inequality turns{};
    std::size_t ignored = 0;  // Declarations that are open within it, but not trusted.
    // Of a recursion.
    std::size_t outermost = no_index;
    std::uint64_t depth = 0;
    std::uint64_t first_link = 0;
    std::uint64_t longest_chain = 0;
    double all_items = 0;
  };

  struct TaskLoop {
    std::size_t account;
    std::uint64_t turn = 0;
    std::uint64_t began = 0;
    std::uint64_t mark = 0;  // The clock at the last turn, plus the ticks of inner loops since.
    std::uint64_t longest = 0;
    Inequality turns{};
    std::size_t ignored = 0;
  };

  struct Lanes {
    std::uint64_t start;
    std::uint64_t finish;
  };

  struct LiveArray {
    std::size_t account;
    std::size_t cells;
    double items;
  };

  std::size_t child(std::size_t parent, ScopeKind kind, std::string_view name, const char* file,
                    int line);
  std::size_t lemma_account(std::size_t parent, ScopeKind kind, const proof::Lemma& lemma);
  void reach(std::size_t account, std::uint64_t turn);
  Scope& enter(std::size_t account);
  void recurse(const Declaration& declaration);
  void settle(std::size_t account, Inequality inequality);
  void compare_with_bound(std::size_t account, Inequality inequality, const Scope& scope);
  void close_task_loop();
  void close_loops_of(std::size_t account);
  [[nodiscard]] bool trusts(const char* file) const;

  std::vector<Account> accounts_;
  std::vector<Entry> entries_;  // One for each account.
  std::vector<Scope> scopes_;
  std::array<TaskLoop, 16> loops_{};  // The first stands for the task itself.
  std::size_t open_loops_ = 0;
  std::vector<Lanes> forks_;
  std::unordered_map<const void*, LiveArray> arrays_;
  const std::uint64_t* clock_ = nullptr;
  std::uint64_t last_turn_ = 0;
  std::uint64_t chain_ = 0;  // Recursive calls that had to come one after another.
  std::size_t processors_;
  bool trusts_program_;
};

}  // namespace lockstep::detail
