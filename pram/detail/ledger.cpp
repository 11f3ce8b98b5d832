#include <lockstep/pram/detail/ledger.hpp>

#include <algorithm>
#include <cstring>
#include <utility>

#include <fmt/core.h>

#include <lockstep/pram/detail/unwatched.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {
namespace {

double real(std::uint64_t count) { return static_cast<double>(count); }

bool is_loop(ScopeKind kind) { return kind == ScopeKind::loop || kind == ScopeKind::sweep; }

}  // namespace

void open_scope(Ledger& ledger, const Declaration& declaration) { ledger.open(declaration); }
void open_task_loop(Ledger& ledger, const proof::Lemma& lemma, std::size_t limit) {
  ledger.open_task_loop(lemma, limit);
}
void close_scope(Ledger& ledger) { ledger.close(); }
void count_turn(Ledger& ledger) { ledger.turn(); }
void count_round(Ledger& ledger, std::size_t items) { ledger.round(items); }

void Account::raise(Figure figure, double value) {
  double& most = figures[static_cast<std::size_t>(figure)];
  most = std::max(most, value);
}

Ledger::Ledger(std::size_t n, std::size_t processors, bool trusts_program)
    : accounts_(1), entries_(1), processors_(processors), trusts_program_(trusts_program) {
  scopes_.push_back({0, ++last_turn_, n, real(std::max<std::size_t>(n, 1)), processors});
}

bool is_of_library(std::string_view path) {
  constexpr std::string_view folder = "/lockstep/";
  if (const std::size_t installed = path.rfind(folder); installed != path.npos)
    path.remove_prefix(installed + folder.size());
  return path.starts_with("algorithms/") || path.starts_with("geometry/");
}

bool Ledger::trusts(const char* file) const {
  if (trusts_program_) return true;
  const Unwatched unwatched;
  return is_of_library(file);
}

std::size_t Ledger::child(std::size_t parent, ScopeKind kind, std::string_view name,
                          const char* file, int line) {
  for (const std::size_t known : entries_[parent].children) {
    const Entry& entry = entries_[known];
    if (entry.line != line || accounts_[known].kind != kind) continue;
    // A task's loop is entered too often to compare texts.
    if (entry.file == file && kind == ScopeKind::task_loop) return known;
    const Unwatched unwatched;
    if (std::strcmp(entry.file, file) == 0 && accounts_[known].name == name) return known;
  }
  const Unwatched unwatched;
  entries_[parent].children.push_back(accounts_.size());
  entries_.push_back({file, line});
  accounts_.push_back(
      {kind, parent, std::string(name), line == 0 ? "" : fmt::format("{}:{}", file, line)});
  return accounts_.size() - 1;
}

std::size_t Ledger::lemma_account(std::size_t parent, ScopeKind kind, const proof::Lemma& lemma) {
  const std::size_t account = child(parent, kind, {}, lemma.file, lemma.line);
  if (!accounts_[account].statement) {
    const Unwatched unwatched;
    accounts_[account].statement = std::make_shared<Statement>(
        Statement{lemma.text, lemma.source, lemma.guarantee, lemma.bound()});
  }
  return account;
}

void Ledger::reach(std::size_t account, std::uint64_t turn) {
  Entry& entry = entries_[account];
  entry.in_turn = std::exchange(entry.turn, turn) == turn ? entry.in_turn + 1 : 1;
  accounts_[account].raise(Figure::repeats, entry.in_turn);
}

Ledger::Scope& Ledger::enter(std::size_t account) {
  const Scope outer = scopes_.back();
  reach(account, outer.turn);
  return scopes_.emplace_back(Scope{account, ++last_turn_, outer.n, outer.items, outer.processors});
}

void Ledger::settle(std::size_t account, Inequality inequality) {
  Account& own = accounts_[account];
  if (own.total.limit == 0 || inequality.nearness() > own.nearest.nearness())
    own.nearest = inequality;
  ++own.checks;
  own.total.count += inequality.count;
  own.total.limit += std::max<std::uint64_t>(inequality.limit, 1);
}

void Ledger::compare_with_bound(std::size_t account, Inequality inequality, const Scope& scope) {
  Account& own = accounts_[account];
  const double bound = whole_value(own.statement->bound, scope.n, scope.processors);
  own.raise(Figure::limit, real(inequality.limit) / bound);
  own.raise(Figure::count, real(inequality.count) / bound);
}

void Ledger::open_phase(std::string_view name) {
  const std::uint64_t sweep = scopes_.back().sweep;
  enter(child(scopes_.back().account, ScopeKind::phase, name, "", 0)).sweep = sweep;
}

void Ledger::open(const Declaration& declaration) {
  const Unwatched unwatched;
  const auto& [kind, lemma, contract, label, size, limit, array] = declaration;
  const std::size_t parent = scopes_.back().account;
  if (!trusts(lemma != nullptr      ? lemma->file
              : contract != nullptr ? contract->file
                                    : label->file)) {
    ++scopes_.back().ignored;
  } else if (lemma == nullptr) {
    const Label site = label != nullptr ? *label : Label("", 1, contract->file, contract->line);
    const std::size_t account = child(parent, kind, site.text, site.file, site.line);
    if (contract != nullptr && !accounts_[account].statement) {
      accounts_[account].statement = std::make_shared<Statement>(
          Statement{contract->name, fmt::format("{}:{}", contract->file, contract->line),
                    Guarantee::worst_case, contract->time, contract->work});
    }
    Scope& scope = enter(account);
    accounts_[account].raise(Figure::items, real(size) / scope.items);
    accounts_[account].raise(Figure::crowding, real(scope.processors) / real(processors_));
    scope.processors = processors_;
    scope.n = size;
    scope.items = real(std::max<std::size_t>(size, 1));
  } else if (kind == ScopeKind::recursion) {
    recurse(declaration);
  } else {
    Scope& scope = enter(lemma_account(parent, kind, *lemma));
    scope.turns = {size, limit};
    if (kind == ScopeKind::sweep) scope.sweep = scope.turn;
    if (kind != ScopeKind::list) return;
    settle(scope.account, scope.turns);
    compare_with_bound(scope.account, scope.turns, scope);
    // One run may pass a random list's limit, and most stay far below it.
    scope.items = std::max(real(lemma->guarantee == Guarantee::worst_case ? limit : size),
                           whole_value(lemma->bound(), scope.n, scope.processors));
    if (const auto live = arrays_.find(array); live != arrays_.end()) {
      const std::string name = accounts_[live->second.account].name;
      live->second.items = 0;
      array_freed(array);
      array_created(array, name, size);
    }
  }
}

void Ledger::recurse(const Declaration& declaration) {
  const proof::Lemma& lemma = *declaration.lemma;
  const auto caller = std::find_if(scopes_.rbegin(), scopes_.rend(), [&](const Scope& scope) {
    const Entry& entry = entries_[scope.account];
    return accounts_[scope.account].kind == ScopeKind::recursion && entry.line == lemma.line &&
           std::strcmp(entry.file, lemma.file) == 0;
  });
  const double items = real(std::max<std::size_t>(declaration.size, 1));
  if (caller == scopes_.rend()) {
    Scope& scope = enter(lemma_account(scopes_.back().account, ScopeKind::recursion, lemma));
    accounts_[scope.account].raise(Figure::items, items / scope.items);
    scope.outermost = scopes_.size() - 1;
    scope.turns.limit = declaration.limit;
    scope.items = items;
    scope.first_link = chain_;
  } else {
    const Scope inner{.account = caller->account,
                      .turn = ++last_turn_,
                      .items = items,
                      .processors = processors_,
                      .outermost = caller->outermost,
                      .depth = caller->depth};
    scopes_.push_back(inner);
  }
  Scope& scope = scopes_.back();
  Scope& outermost = scopes_[scope.outermost];
  scope.n = declaration.size;
  outermost.turns.count = std::max(outermost.turns.count, ++scope.depth);
  outermost.longest_chain = std::max(outermost.longest_chain, ++chain_ - outermost.first_link);
  outermost.all_items += items;
  const double share = std::max(outermost.items / real(outermost.processors), 1.0);
  accounts_[scope.account].raise(Figure::crowding, items / real(processors_) / share);
}

void Ledger::open_task_loop(const proof::Lemma& lemma, std::size_t limit) {
  TaskLoop& outer = loops_[open_loops_ - 1];
  if (open_loops_ == loops_.size() || !trusts(lemma.file)) {
    ++outer.ignored;
    return;
  }
  const std::size_t account = lemma_account(outer.account, ScopeKind::task_loop, lemma);
  reach(account, outer.turn);
  loops_[open_loops_++] = {account, ++last_turn_, *clock_, *clock_, 0, {0, limit}};
}

void Ledger::turn() {
  if (open_loops_ == 0) {
    for (auto scope = scopes_.rbegin(); scope != scopes_.rend() && scope->ignored == 0; ++scope) {
      if (!is_loop(accounts_[scope->account].kind)) continue;
      ++scope->turns.count;
      scope->turn = ++last_turn_;
      return;
    }
  } else if (TaskLoop& loop = loops_[open_loops_ - 1]; open_loops_ > 1 && loop.ignored == 0) {
    loop.longest = std::max(loop.longest, *clock_ - std::exchange(loop.mark, *clock_));
    ++loop.turns.count;
    loop.turn = ++last_turn_;
  }
}

void Ledger::round(std::size_t items) {
  Scope& scope = scopes_.back();
  if (scope.ignored > 0 || accounts_[scope.account].kind != ScopeKind::shrinking) return;
  const std::size_t n = std::max<std::size_t>(scopes_[scopes_.size() - 2].n, 1);
  scope.turns.count += divide_up(items * log2_up(n), n) + log2_up(items) + 1;
  scope.turn = ++last_turn_;
  scope.n = items;
  scope.items = real(std::max<std::size_t>(items, 1));
}

void Ledger::close_task_loop() {
  const TaskLoop& loop = loops_[--open_loops_];
  loops_[open_loops_ - 1].mark += *clock_ - loop.began;
  accounts_[loop.account].raise(Figure::ticks, real(std::max(loop.longest, *clock_ - loop.mark)));
  settle(loop.account, loop.turns);
  Inequality& most = entries_[loop.account].most;
  most = {std::max(most.count, loop.turns.count), std::max(most.limit, loop.turns.limit)};
}

void Ledger::close() {
  if (open_loops_ > 0) {
    std::size_t& ignored = loops_[open_loops_ - 1].ignored;
    if (ignored > 0) {
      --ignored;
    } else if (open_loops_ > 1) {  // Else an exception has ended the step.
      close_task_loop();
    }
    return;
  }
  const Unwatched unwatched;
  Scope& scope = scopes_.back();
  if (scope.ignored > 0) {
    --scope.ignored;
    return;
  }
  Account& account = accounts_[scope.account];
  const bool ends_recursion = scope.outermost == scopes_.size() - 1;
  const bool shrinks = account.kind == ScopeKind::shrinking;
  if (is_loop(account.kind) || shrinks || ends_recursion) {
    settle(scope.account, scope.turns);
    compare_with_bound(scope.account, scope.turns, shrinks ? scopes_[scopes_.size() - 2] : scope);
  }
  if (ends_recursion) {
    account.raise(Figure::crowding, real(scope.longest_chain) / real(scope.turns.count));
    account.raise(Figure::items, scope.all_items / scope.items / real(scope.turns.count));
  }
  scopes_.pop_back();
}

void Ledger::begin_step(const Label& label) {
  const Scope& scope = scopes_.back();
  const std::size_t account =
      child(scope.account, ScopeKind::step, label.text, label.file, label.line);
  reach(account, scope.turn);
  loops_[0] = {account};
  open_loops_ = 1;
}

void Ledger::begin_task(const std::uint64_t* clock) {
  clock_ = clock;
  loops_[0].turn = ++last_turn_;
  loops_[0].mark = *clock;
}

void Ledger::end_task() {
  loops_[0].longest = std::max(loops_[0].longest, *clock_ - loops_[0].mark);
}

void Ledger::close_loops_of(std::size_t account) {
  for (const std::size_t loop : entries_[account].children) {
    compare_with_bound(loop, std::exchange(entries_[loop].most, {}), scopes_.back());
    close_loops_of(loop);
  }
}

std::size_t Ledger::end_step(std::size_t tasks, std::size_t label, std::uint64_t work) {
  open_loops_ = 0;
  const std::size_t step = loops_[0].account;
  const Scope& scope = scopes_.back();
  Entry& entry = entries_[step];
  const bool goes_on = scope.sweep != 0 && std::exchange(entry.sweep, scope.sweep) == scope.sweep;
  entry.swept_items = (goes_on ? entry.swept_items : 0) + real(tasks);
  Account& account = accounts_[step];
  account.raise(Figure::items, entry.swept_items / scope.items);
  account.raise(Figure::ticks, real(loops_[0].longest));
  if (tasks > 1) account.raise(Figure::crowding, real(scope.processors) / real(processors_));
  account.label = label;
  account.work += work;
  close_loops_of(step);
  return step;
}

void Ledger::book_time(std::size_t account, std::uint64_t time, double even_time) {
  accounts_[account].time += time;
  accounts_[account].even_time += even_time;
}

void Ledger::fork() { forks_.push_back({chain_, chain_}); }

void Ledger::next_lane() {
  Lanes& lanes = forks_.back();
  lanes.finish = std::max(lanes.finish, std::exchange(chain_, lanes.start));
}

void Ledger::join(std::size_t processors) {
  processors_ = processors;
  chain_ = std::max(chain_, forks_.back().finish);
  forks_.pop_back();
}

void Ledger::array_created(const void* array, std::string_view name, std::size_t cells) {
  const Scope& scope = scopes_.back();
  const std::size_t position = child(scope.account, ScopeKind::array, name, "", 0);
  arrays_[array] = {position, cells, real(cells) / scope.items};
  Entry& entry = entries_[position];
  Account& account = accounts_[position];
  entry.live_cells += cells;
  account.cells = std::max(account.cells, entry.live_cells);
  account.raise(Figure::repeats, real(++entry.live_arrays));
  account.raise(Figure::crowding, real(scope.processors) / real(processors_));
}

void Ledger::array_freed(const void* array) {
  const auto live = arrays_.extract(array);
  if (live.empty()) return;
  const auto [account, cells, items] = live.mapped();
  --entries_[account].live_arrays;
  entries_[account].live_cells -= cells;
  accounts_[account].raise(Figure::items, items);
}

std::vector<Account> Ledger::accounts() const {
  std::vector<Account> accounts = accounts_;
  for (const auto& [array, live] : arrays_) accounts[live.account].raise(Figure::items, live.items);
  return accounts;
}

}  // namespace lockstep::detail
