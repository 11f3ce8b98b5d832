// The simulator's forks: each group's processors and clock, and the rule between groups.
#include <algorithm>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include <lockstep/pram/detail/auditor.hpp>
#include <lockstep/pram/detail/ledger.hpp>
#include <lockstep/pram/detail/open_forks.hpp>
#include <lockstep/pram/detail/simulated_memory.hpp>
#include <lockstep/pram/simulator.hpp>

namespace lockstep {
namespace {

/// `processors` · `part` / `whole`, to the nearest whole number.
std::size_t share_of(std::size_t processors, std::size_t part, std::size_t whole) {
  __extension__ using Wide = unsigned __int128;
  return whole == 0 ? 0 : static_cast<std::size_t>((Wide{processors} * part + whole / 2) / whole);
}

}  // namespace

void Simulator::set_seed(std::uint64_t seed) { random_key_ = seed; }

RandomSource Simulator::random() {
  const detail::Unwatched unwatched;
  if (label_ != nullptr) {
    throw std::logic_error("call machine.random() before the step, and capture what it returns");
  }
  return RandomSource(detail::split_key(random_key_));
}

void Simulator::run_groups(const Label& label, const Array<std::size_t>& shares,
                           detail::GroupBody body) {
  std::optional<detail::Unwatched> unwatched(std::in_place);
  const std::size_t* starts = detail::ArrayAccess::cells(shares);
  const std::size_t groups = shares.size() - 1;
  detail::require_rising(label, starts, groups);
  const std::uint64_t key = detail::split_key(random_key_);
  const std::uint64_t outer_key = random_key_;
  const std::size_t outer_first = first_processor_;
  const std::size_t outer_processors = processors_;
  const auto border = [&](std::size_t group) {
    return share_of(outer_processors, starts[group] - starts[0], starts[groups] - starts[0]);
  };

  forks_->open(label, cost_.time, memory_->live_cells);
  if (ledger_) ledger_->fork();
  if (observer_ != nullptr) observer_->forked(label, groups, cost_.time);
  for (std::size_t group = 0, taken = 0; group < groups; ++group) {
    // A group whose share rounds to nothing takes turns with a neighbour.
    const std::size_t first = std::min(border(group), outer_processors - 1);
    if (first >= taken) {
      cost_.time = forks_->next_lane(cost_.time, memory_->live_cells);
      if (ledger_) ledger_->next_lane();
    }
    taken = std::max(border(group + 1), first + 1);
    first_processor_ = outer_first + first;
    processors_ = taken - first;
    if (ledger_) ledger_->set_processors(processors_);
    random_key_ = detail::derived_key(key, group);
    forks_->begin_group(next_stamp_);
    if (observer_ != nullptr) observer_->group_began(first_processor_, processors_, cost_.time);
    book_control_tick();
    unwatched.reset();
    run_group(label, group, body);
    unwatched.emplace();
    if (observer_ != nullptr) observer_->group_ended(cost_.time);
  }
  first_processor_ = outer_first;
  processors_ = outer_processors;
  random_key_ = outer_key;
  if (ledger_) ledger_->join(processors_);
  cost_.time = forks_->close(cost_.time);
  if (forks_->empty()) book_slowest_groups();
  if (observer_ != nullptr) observer_->joined(cost_.time);
  book_control_tick();
}

void Simulator::run_group(const Label& label, std::size_t group, detail::GroupBody body) {
  try {
    auditor_ ? auditor_->run_group(label, body, group) : body.run(body.body, group);
  } catch (...) {
    static const Label stopped("a group that failed");
    label_ = &stopped;
    if (observer_ != nullptr) observer_->group_failed();
    throw;
  }
}

void Simulator::check_other_groups(const detail::Attempt& request) {
  using Kind = Conflict::Kind;
  const detail::SimulatedArray& array = *request.array.storage;
  const auto check = [&](detail::Stamp mark, Operation operation, Kind kind) {
    const auto rival = forks_->rival_of(mark);
    if (!rival) return;
    const detail::StampedStep& step = rival->step;
    const std::size_t task = mark - step.first_stamp;
    Conflict::Party earlier =
        party(control_code, operation, &array.info, array.info.cell(request.index));
    earlier.processor = static_cast<std::int64_t>(step.first_processor + task % step.processors);
    if (!step.is_control_code) earlier.task = static_cast<std::int64_t>(task);
    const Label& label = *rival->fork->label;
    fail(kind, request, {earlier},
         "Groups are not in step with each other. Give each its own cells, or wait for the join.",
         Conflict::Fork{label.text,
                        fmt::format("{}:{}", label.file, label.line),
                        {rival->group, rival->fork->first_stamps.size() - 1},
                        {step.step, cost_.steps}});
  };
  const detail::Marks marks = array.marks[request.index];
  const bool reads = request.operation == Operation::read;
  check(marks.writer, Operation::write, reads ? Kind::read_write : Kind::write_write);
  if (!reads || model_ == Model::erew) {
    check(marks.first_reader, Operation::read, reads ? Kind::read_read : Kind::read_write);
  }
}

void Simulator::mark_in_group(const detail::Attempt& request) {
  const detail::Stamp stamp = take_stamps("the control code", 1);
  forks_->note({stamp, true, cost_.steps, first_processor_, 1});
  detail::Marks& marks = request.array.storage->marks[request.index];
  if (request.operation == Operation::write) {
    marks.writer = stamp;
  } else if (!forks_->rival_of(marks.first_reader)) {
    marks.first_reader = stamp;
  }
}

}  // namespace lockstep
