// The simulator's accounts: memory, steps and phases. simulator_checks.cpp enforces the rules.
#include <lockstep/pram/simulator.hpp>

#include <cstring>
#include <limits>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include <lockstep/pram/detail/simulated_memory.hpp>

namespace lockstep {
namespace {

constexpr detail::Stamp earliest_stamp = detail::long_ago + 1;

std::string unique_name(detail::SimulatedMemory& memory, const std::string& name) {
  const std::size_t use = ++memory.uses_of_name[name];
  // The numbered name is registered in turn, in case the program also uses it as written.
  return use == 1 ? name : unique_name(memory, fmt::format("{}#{}", name, use));
}

std::size_t bytes_of(const ArrayInfo& array) {
  return array.size * (array.cell_bytes + sizeof(detail::Marks));
}

/// The system would grant the array, and then kill the process when it fills the cells.
void require_room(detail::SimulatedMemory& memory, const ArrayInfo& array) {
  const std::size_t needed = memory.live_bytes + bytes_of(array);
  if (needed <= memory.cleared_bytes) return;
  // The system still counts unwritten cells as free, so a later answer never raises the limit.
  memory.limit_bytes = std::min(memory.limit_bytes, memory.live_bytes + detail::available_memory());
  if (needed + memory.spare_bytes > memory.limit_bytes) {
    throw NotEnoughMemory(
        fmt::format("the simulation, with its array \"{}\" of {} cells,", array.name, array.size),
        needed + memory.spare_bytes, memory.limit_bytes);
  }
  memory.cleared_bytes = needed + memory.spare_bytes;
}

void forget_stamps(const detail::SimulatedMemory& memory) {
  for (detail::SimulatedArray* array : memory.live) {
    for (detail::Marks& marks : array->marks) {
      marks = {std::min(marks.writer, detail::long_ago), detail::never};
    }
  }
}

}  // namespace

Simulator::Simulator(std::size_t processors, Model model, Observer* observer)
    : processors_(processors),
      model_(model),
      observer_(observer),
      memory_(std::make_shared<detail::SimulatedMemory>()),
      next_stamp_(earliest_stamp) {
  if (processors == 0) throw std::invalid_argument("a machine needs at least one processor");
  memory_->observer = observer;
  cost_.processors = processors;
}

Simulator::~Simulator() { memory_->observer = nullptr; }

Cost Simulator::cost() const {
  Cost cost = cost_;
  // A phase that only groups others has no row of its own.
  std::erase_if(cost.phases,
                [](const PhaseCost& phase) { return phase.simulated && phase.time == 0; });
  return cost;
}

std::shared_ptr<detail::SimulatedArray> Simulator::create(ArrayInfo info, bool loaded) {
  // A size past the limit of an array gets the message of `allocate_cells`.
  if (info.size <= max_array_size) require_room(*memory_, info);
  auto array = std::make_unique<detail::SimulatedArray>();
  array->cells = detail::allocate_cells(info.size, info.cell_bytes);
  array->marks.assign(info.size, {loaded ? detail::long_ago : detail::never, detail::never});
  if (loaded && info.size > 0) {
    std::memcpy(array->cells.get(), info.cells, info.size * info.cell_bytes);
  }
  info.cells = array->cells.get();
  info.name = unique_name(*memory_, info.name);
  array->info = std::move(info);
  array->memory = memory_.get();

  memory_->live.insert(array.get());
  memory_->live_cells += array->info.size;
  memory_->live_bytes += bytes_of(array->info);
  std::shared_ptr<detail::SimulatedArray> shared(array.release(),
                                                 [memory = memory_](detail::SimulatedArray* freed) {
                                                   if (memory->observer != nullptr)
                                                     memory->observer->array_freed(freed->info);
                                                   memory->live.erase(freed);
                                                   memory->live_cells -= freed->info.size;
                                                   memory->live_bytes -= bytes_of(freed->info);
                                                   delete freed;
                                                 });
  book(0, 0);
  if (observer_ != nullptr) observer_->array_created(shared->info, loaded);
  return shared;
}

Simulator::Cpu Simulator::begin_step(const Label& label, std::size_t tasks) {
  if (label_ != nullptr) {
    throw std::logic_error(fmt::format(
        "step \"{}\" began before another had ended: steps do not nest, and a simulator that has "
        "stopped at a conflict cannot go on",
        label.text));
  }
  constexpr std::size_t last_stamp = std::numeric_limits<detail::Stamp>::max();
  if (tasks > last_stamp - earliest_stamp) {
    throw std::length_error(fmt::format("step \"{}\" has too many tasks: {}", label.text, tasks));
  }
  if (tasks > last_stamp - next_stamp_) {
    forget_stamps(*memory_);
    next_stamp_ = earliest_stamp;
  }
  first_stamp_ = next_stamp_;
  next_stamp_ += static_cast<detail::Stamp>(tasks);
  label_ = &label;
  if (tasks > processors_) clocks_.resize(std::min(tasks - processors_, processors_));
  if (observer_ != nullptr) observer_->step_began(cost_.steps, label, tasks, cost_.time);
  return {this, first_stamp_, observer_ != nullptr || model_ == Model::erew};
}

void Simulator::end_step(std::size_t tasks, std::uint64_t time, std::uint64_t work) {
  book(time, work);
  PhaseCost& phase = current_cost();
  phase.processors = std::max(phase.processors, std::min(tasks, processors_));
  ++phase.steps;
  ++cost_.steps;
  label_ = nullptr;
  if (observer_ != nullptr) observer_->step_ended(time, work);
}

void Simulator::book(std::uint64_t time, std::uint64_t work) {
  const auto add_to = [&](auto& account) {
    account.time += time;
    account.work += work;
    account.memory = std::max(account.memory, memory_->live_cells);
  };
  add_to(cost_);
  add_to(current_cost());
}

PhaseCost& Simulator::current_cost() {
  while (cost_.phases.size() <= current_phase()) {
    const PhaseTime& phase = phase_times()[cost_.phases.size()];
    cost_.phases.push_back({.name = phase.name, .simulated = !phase.on_host});
  }
  return cost_.phases[current_phase()];
}

void Simulator::phase_opened() {
  const PhaseCost& phase = current_cost();
  if (observer_ != nullptr) observer_->phase_opened(phase.name, phase.simulated, cost_.time);
}

void Simulator::phase_closed(const PhaseTime& phase) {
  if (observer_ != nullptr) observer_->phase_closed(phase.name, cost_.time);
}

}  // namespace lockstep
