// The machine's rules on accesses, and the reports of those that break them.
#include <algorithm>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include <lockstep/pram/detail/open_forks.hpp>
#include <lockstep/pram/detail/simulated_memory.hpp>
#include <lockstep/pram/simulator.hpp>

namespace lockstep {

using detail::Attempt;
using detail::Stamp;
using Kind = Conflict::Kind;

bool detail::SimulatedCpu::inspect(Simulator* machine, const Attempt& request) {
  return machine->inspect(request);
}

const void* detail::SimulatedCpu::check_read(const UntypedArray& array, std::size_t index) {
  Marks* marks = array.marks;
  if (index < array.size && marks != nullptr && readable(marks[index].writer)) [[likely]] {
    // Without a branch: whether a cell was read before is as hard to predict as a merge.
    Stamp& reader = marks[index].first_reader;
    reader = first_stamp_ + std::min<Stamp>(reader - first_stamp_, Stamp{task_});
  } else {
    inspect(machine_, {Operation::read, view_of(array), index, nullptr, task_, clock_});
  }
  ++clock_;
  return array.cells;
}

void* detail::SimulatedCpu::check_write(const UntypedArray& array, std::size_t index,
                                        const void* value) {
  Marks* marks = array.marks;
  if (index < array.size && marks != nullptr && writable(marks[index])) [[likely]] {
    marks[index].writer = stamp();
  } else {
    inspect(machine_, {Operation::write, view_of(array), index, value, task_, clock_});
  }
  ++clock_;
  return array.cells;
}

void detail::SimulatedCpu::fail_outside(Simulator* machine, const Attempt& request,
                                        std::array<std::size_t, 2> place,
                                        std::array<std::size_t, 2> shape) {
  const Unwatched unwatched;
  machine->fail(Kind::out_of_range, request, {},
                fmt::format("Row {}, column {} lies outside a matrix of {} by {}.", place[0],
                            place[1], shape[0], shape[1]));
}

void Simulator::prepare_unload(detail::ArrayView array) {
  if (!forks_->empty()) throw std::logic_error("a group cannot unload an array: wait for the join");
  if (label_ != nullptr) throw std::logic_error("a step body cannot unload an array");
  for (std::size_t index = 0; index < array.size; ++index) {
    check_alone({Operation::read, array, index, nullptr, control_code, 0});
  }
  if (array.size > 0 && open_host_phases_ == 0) unloaded_ = array.storage->info.name;
}

void Simulator::control_access(Operation operation, detail::ArrayView array, std::size_t index,
                               const void* value) {
  const detail::Unwatched unwatched;
  if (label_ != nullptr) {
    throw std::logic_error("a step body reaches memory through its processor, not the machine");
  }
  const Attempt request{operation, array, index, value, control_code, 0};
  check_alone(request);
  notify(request);
  book_control_access(operation, array.storage->info);
  if (!forks_->empty()) {
    check_other_groups(request);
    mark_in_group(request);
  } else if (operation == Operation::write) {
    array.storage->marks[index].writer = detail::long_ago;
  }
}

bool Simulator::inspect(const Attempt& request) {
  check_alone(request);
  notify(request);
  const bool in_group = !forks_->empty();
  if (in_group) check_other_groups(request);
  const ArrayInfo* array = &request.array.storage->info;
  detail::Marks& marks = request.array.storage->marks[request.index];
  const Stamp own = first_stamp_ + static_cast<Stamp>(request.task);
  const auto by_other_task = [&](Stamp mark) { return mark >= first_stamp_ && mark != own; };
  const auto earlier = [&](Stamp mark, Operation operation) {
    return party(mark - first_stamp_, operation, array, array->cell(request.index));
  };

  if (request.operation == Operation::read) {
    if (by_other_task(marks.writer)) {
      fail(Kind::read_write, request, {earlier(marks.writer, Operation::write)});
    }
    if (model_ == Model::erew && by_other_task(marks.first_reader)) {
      fail(Kind::read_read, request, {earlier(marks.first_reader, Operation::read)});
    }
    // A reader in another group stays: whoever would collide with this one collides with it too.
    if (marks.first_reader < first_stamp_ && !(in_group && forks_->rival_of(marks.first_reader))) {
      marks.first_reader = own;
    }
    return true;
  }
  const bool collides = by_other_task(marks.writer);
  if (collides && !(request.contended && model_ >= Model::crcw_common)) {
    fail(Kind::write_write, request, {earlier(marks.writer, Operation::write)},
         model_ < Model::crcw_common
             ? ""
             : "Writes may collide on this model, but only in machine.concurrent_write.");
  }
  if (by_other_task(marks.first_reader)) {
    fail(Kind::read_write, request, {earlier(marks.first_reader, Operation::read)});
  }
  if (collides) return settle_collision(request, marks.writer);
  marks.writer = own;
  return true;
}

void Simulator::check_alone(const Attempt& request) {
  const detail::SimulatedArray* storage = request.array.storage;
  if (request.array.size > 0 && (storage == nullptr || storage->memory != memory_.get())) {
    throw std::logic_error("an array was used on a machine that did not make it");
  }
  if (request.index >= request.array.size) fail(Kind::out_of_range, request);
  if (request.operation == Operation::read &&
      storage->marks[request.index].writer == detail::never) {
    fail(Kind::uninitialized_read, request);
  }
}

bool Simulator::settle_collision(const Attempt& request, Stamp earlier) {
  if (model_ == Model::crcw_common) {
    // Values are compared as text, because padding bytes may differ between equal structs.
    const ArrayInfo* array = &request.array.storage->info;
    const Conflict::Party first =
        party(earlier - first_stamp_, Operation::write, array, array->cell(request.index));
    if (first.value != party(request.task, Operation::write, array, request.value).value) {
      fail(Kind::write_write, request, {first});
    }
  }
  return model_ == Model::crcw_arbitrary;
}

void Simulator::notify(const Attempt& request) {
  if (observer_ == nullptr) return;
  const ArrayInfo* array = &request.array.storage->info;
  const void* value =
      request.operation == Operation::write ? request.value : array->cell(request.index);
  const std::int64_t processor = party(request.task, request.operation, array, nullptr).processor;
  observer_->accessed({cost_.steps, cost_.time + request.clock, processor, request.task,
                       request.operation, array, request.index, value, request.contended});
}

Conflict::Party Simulator::party(std::int64_t task, Operation operation, const ArrayInfo* array,
                                 const void* value) const {
  Conflict::Party party{control_code, task, operation, ""};
  if (task != control_code || !forks_->empty()) {
    const std::size_t own = task == control_code ? 0 : static_cast<std::size_t>(task) % processors_;
    party.processor = static_cast<std::int64_t>(first_processor_ + own);
  }
  if (array != nullptr && value != nullptr) {
    array->append_value(party.value, value);
  } else {
    party.value = "null";
  }
  return party;
}

void Simulator::fail(Kind kind, const Attempt& request, std::vector<Conflict::Party> parties,
                     std::string hint, std::optional<Conflict::Fork> fork) {
  const ArrayInfo* array =
      request.array.storage == nullptr ? nullptr : &request.array.storage->info;
  const void* value = kind == Kind::read_read ? array->cell(request.index) : request.value;
  parties.push_back(party(request.task, request.operation, array, value));
  const bool in_step = request.task != control_code;
  const Conflict conflict{.kind = kind,
                          .step = cost_.steps,
                          .label = in_step ? label_->text : "control code",
                          .source = in_step ? fmt::format("{}:{}", label_->file, label_->line) : "",
                          .array = array == nullptr ? "(not allocated)" : array->name,
                          .array_size = request.array.size,
                          .index = request.index,
                          .parties = std::move(parties),
                          .fork = std::move(fork),
                          .hint = std::move(hint)};
  if (observer_ != nullptr) observer_->conflict_found(conflict);
  throw ConflictError(conflict);
}

}  // namespace lockstep
