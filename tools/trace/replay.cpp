#include "trace/replay.hpp"

#include <algorithm>
#include <sstream>

#include <fmt/core.h>

namespace lockstep::trace {

using Kind = Conflict::Kind;

void Replay::initial_value(Position at, std::size_t array, std::uint64_t index,
                           std::string_view value) {
  checksum_.add(index, value);
  if (at.outline.header.filter.keeps_all()) cell(array, index).value = value;
}

void Replay::accessed(Position at, const AccessRecord& access) {
  if (!settle_collision()) return;
  checksum_.add(access.index, access.value);
  CellState& state = cell(access.array, access.index);
  if (state.step != access.step || access.task == control_code) {
    state = {std::move(state.value), state.epoch, access.step};
  }
  if (!forks_.empty()) check_groups(at, access, state);
  if (access.task != control_code && !collision_) check_rule(at, access, state);
  if (access.operation == Operation::read) check_read(at, access, state);
  if (access.task != control_code) check_schedule(at, access);
  apply(at.outline.header.model, access, state);
}

void Replay::forked(Position at) { forks_.push_back({at.line, at.line}); }

void Replay::group_began(Position at) { forks_.back().group = at.line; }

void Replay::joined(Position /*at*/) {
  forks_.pop_back();
  if (forks_.empty()) uses_.clear();
}

bool Replay::is_in_other_group(std::uint64_t line) const {
  const auto later = std::ranges::upper_bound(forks_, line, {}, &OpenFork::group);
  return later != forks_.end() && later->fork < line;
}

void Replay::check_groups(Position at, const AccessRecord& access, const CellState& state) {
  CellUse& use = uses_[{access.array, access.index}];
  const bool reads = access.operation == Operation::read;
  const bool was_written = is_in_other_group(use.write);
  const bool was_read = is_in_other_group(use.read);
  if (was_written || (was_read && (!reads || at.outline.header.model == Model::erew))) {
    const Kind kind = was_written ? (reads ? Kind::read_write : Kind::write_write)
                                  : (reads ? Kind::read_read : Kind::read_write);
    const std::string cause =
        fmt::format("{} conflict: another group uses {}[{}] in line {}, and they have not joined",
                    name_of(kind), at.outline.arrays[access.array].name, access.index,
                    was_written ? use.write : use.read);
    collision_ = {kind,
                  access.array,
                  access.index,
                  nobody,
                  access.task,
                  state.value,
                  std::string(access.value),
                  {at.line, cause},
                  true};
  }
  if (!reads) use.write = at.line;
  if (reads && !was_read) use.read = at.line;
}

void Replay::check_rule(Position at, const AccessRecord& access, const CellState& state) {
  const Model model = at.outline.header.model;
  const auto other = [&](Task first, Task second) { return first != access.task ? first : second; };
  const Task writer = other(state.first_writer, other(state.winner, nobody));
  const Task reader = other(state.first_reader, state.second_reader);
  const auto collide = [&](Kind kind, Task earlier) {
    const std::string cause =
        fmt::format("{} conflict: tasks {} and {} both use {}[{}] in step {}, which {} forbids",
                    name_of(kind), earlier, access.task, at.outline.arrays[access.array].name,
                    access.index, access.step, name_of(model));
    collision_ = {kind,
                  access.array,
                  access.index,
                  earlier,
                  access.task,
                  state.value,
                  std::string(access.value),
                  {at.line, cause}};
  };
  if (access.operation == Operation::read) {
    if (writer != nobody) return collide(Kind::read_write, writer);
    if (reader != nobody && model == Model::erew) collide(Kind::read_read, reader);
    return;
  }
  const bool may_collide = access.contended && model >= Model::crcw_common;
  if (writer != nobody && !may_collide) return collide(Kind::write_write, writer);
  if (reader != nobody) return collide(Kind::read_write, reader);
  if (writer != nobody && model == Model::crcw_common && state.value != access.value) {
    collide(Kind::write_write, writer);
  }
}

void Replay::check_read(Position at, const AccessRecord& access, CellState& state) {
  ++verdict_.reads;
  const std::string& array = at.outline.arrays[access.array].name;
  if (state.value.empty() || state.epoch != epoch_) {
    if (at.outline.header.filter.keeps_all()) {
      fail(at, fmt::format("{}[{}] is read but was never written", array, access.index));
    }
    state.value = access.value;
    state.epoch = epoch_;
    return;
  }
  ++verdict_.reads_compared;
  if (state.value != access.value) {
    fail(at, fmt::format("a read of {}[{}] returns {}, but the cell holds {}", array, access.index,
                         access.value, state.value));
  }
}

void Replay::check_schedule(Position at, const AccessRecord& access) {
  const auto task = static_cast<std::uint64_t>(access.task);
  const GroupRecord& group = at.outline.groups[at.outline.steps.back().group];
  const std::uint64_t due = group.first + task % group.processors;
  if (task >= at.outline.steps.back().tasks) {
    fail(at, fmt::format("step {} has no task {}", access.step, task));
  } else if (due != static_cast<std::uint64_t>(access.processor)) {
    fail(at, fmt::format("task {} runs on processor {}, not {}", task, due, access.processor));
  }
  const auto [last, is_first] = last_tick_of_processor_.try_emplace(access.processor, access.tick);
  if (!is_first && access.tick <= last->second) {
    fail(at, access.tick == last->second
                 ? fmt::format("processor {} has two accesses in tick {}", due, access.tick)
                 : fmt::format("processor {} goes back from tick {} to {}", due, last->second,
                               access.tick));
  }
  last->second = access.tick;
}

void Replay::apply(Model model, const AccessRecord& access, CellState& state) const {
  const bool by_task = access.task != control_code;
  if (access.operation == Operation::read) {
    if (by_task && access.task != state.first_reader && state.second_reader == nobody) {
      (state.first_reader == nobody ? state.first_reader : state.second_reader) = access.task;
    }
    return;
  }
  if (state.winner != nobody && !prevails(model, access.task, state.winner)) return;
  state.value = access.value;
  state.epoch = epoch_;
  if (!by_task) return;
  state.winner = access.task;
  if (state.first_writer == nobody) state.first_writer = access.task;
}

void Replay::array_freed(Position /*at*/, std::size_t array) {
  if (settle_collision() && array < cells_.size()) cells_[array] = {};
}

void Replay::ticks_skipped(Position at, std::uint64_t ticks) {
  if (!at.outline.header.filter.keeps_all()) return;
  const std::uint64_t clock = at.outline.counted.time;
  fail(at, fmt::format("the clock jumps from tick {} to {}", clock - ticks, clock));
}

void Replay::phase_changed(Position at) {
  if (!at.outline.header.filter.phase.empty()) ++epoch_;
}

void Replay::step_began(Position at) {
  if (at.outline.header.filter.processors) ++epoch_;
}

void Replay::step_ended(Position at) {
  if (!settle_collision()) return;
  if (at.outline.header.filter.processors) ++epoch_;
  const StepRecord& step = at.outline.steps.back();
  const std::uint64_t busy = std::min(step.tasks, at.outline.groups[step.group].processors);
  // Each task and each access takes a tick, the slowest processor takes all, and none takes more.
  const bool possible = busy == 0 ? step.work == 0 && step.time == 1
                                  : step.work >= std::max({step.tasks, step.accesses, step.time}) &&
                                        (step.work - 1) / busy < step.time;
  if (!possible) {
    fail(at, fmt::format("{} tasks with {} accesses on {} processors cannot do {} work in {} ticks",
                         step.tasks, step.accesses, busy, step.work, step.time));
  }
}

void Replay::conflict_found(Position at) {
  if (!at.outline.conflict) return;
  const Conflict& conflict = *at.outline.conflict;
  const bool whole = at.outline.header.filter.keeps_all() && !at.outline.limit;
  if (collision_) {
    const Conflict::Party& earlier = conflict.parties.front();
    const Conflict::Party& later = conflict.parties.back();
    // A filter may hide the first task that the simulator names, and leave a later one.
    const bool same = collision_->kind == conflict.kind && collision_->index == conflict.index &&
                      at.outline.arrays[collision_->array].name == conflict.array &&
                      collision_->later == later.task &&
                      (later.value == "null" || later.value == collision_->offered) &&
                      (!whole || (collision_->is_between_groups == conflict.fork.has_value() &&
                                  (conflict.fork || collision_->earlier == earlier.task) &&
                                  collision_->held == earlier.value));
    if (same) collision_.reset();
    settle_collision();
  } else if (whole && conflict.parties.size() == 1) {
    check_lone_conflict(at, conflict);
  } else if (whole) {
    fail(at, "the accesses before this line do not collide as it says");
  }
}

void Replay::check_lone_conflict(Position at, const Conflict& conflict) {
  const bool in_range = conflict.index < conflict.array_size;
  if (in_range == (conflict.kind == Kind::out_of_range)) {
    fail(at, fmt::format("{} has {} cells, so this is no {} conflict", conflict.array,
                         conflict.array_size, name_of(conflict.kind)));
  }
  for (std::size_t array = 0; in_range && array < at.outline.arrays.size(); ++array) {
    if (at.outline.arrays[array].name == conflict.array &&
        !cell(array, conflict.index).value.empty()) {
      fail(at, fmt::format("{}[{}] was written before", conflict.array, conflict.index));
    }
  }
}

void Replay::trace_ended(Position at) {
  if (!settle_collision()) return;
  const Outline& outline = at.outline;
  const auto compare = [&](std::string_view name, std::uint64_t Totals::*total) {
    if (outline.stated.*total == outline.counted.*total) return;
    fail(at, fmt::format("the total of {} is {}, but the records add up to {}", name,
                         outline.stated.*total, outline.counted.*total));
  };
  compare("accesses", &Totals::accesses);
  if (!outline.limit) {
    compare("time", &Totals::time);
    compare("work", &Totals::work);
    compare("steps", &Totals::steps);
    compare("memory", &Totals::memory);
  }
  if (outline.checksum && *outline.checksum != fmt::format("{:016x}", checksum_.sum())) {
    fail(at, "the checksum differs: a value or index was changed that no later read reveals");
  }
}

Replay::CellState& Replay::cell(std::size_t array, std::uint64_t index) {
  if (array >= cells_.size()) cells_.resize(array + 1);
  return cells_[array][index];
}

void Replay::fail(Position at, const std::string& cause) {
  if (settle_collision()) verdict_.fault = {at.line, printable(cause)};
}

bool Replay::settle_collision() {
  if (collision_ && !verdict_.fault) {
    verdict_.fault = {collision_->fault.line, printable(collision_->fault.cause)};
  }
  return !verdict_.fault;
}

Verdict check_trace(std::string_view text, std::string_view name) {
  std::istringstream in{std::string(text)};
  Replay replay;
  read_trace(in, name, {&replay});
  return replay.verdict();
}

}  // namespace lockstep::trace
