// The simulator's accounts: memory, steps and phases. simulator_checks.cpp enforces the rules.
#include <lockstep/pram/simulator.hpp>

#include <cstring>
#include <limits>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include <lockstep/pram/detail/auditor.hpp>
#include <lockstep/pram/detail/label_accounts.hpp>
#include <lockstep/pram/detail/ledger.hpp>
#include <lockstep/pram/detail/open_forks.hpp>
#include <lockstep/pram/detail/simulated_memory.hpp>
#include <lockstep/pram/interruption.hpp>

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

/// Notes where a shared pointer keeps its count.
template <class T>
struct CountAllocator {
  using value_type = T;

  explicit CountAllocator(detail::SimulatedArray* array) : array(array) {}
  template <class Other>
  CountAllocator(const CountAllocator<Other>& other) : array(other.array) {}

  T* allocate(std::size_t count) {
    T* block = std::allocator<T>().allocate(count);
    array->handle_count = {reinterpret_cast<const std::byte*>(block), count * sizeof(T)};
    return block;
  }
  void deallocate(T* block, std::size_t count) { std::allocator<T>().deallocate(block, count); }
  friend bool operator==(const CountAllocator&, const CountAllocator&) { return true; }

  detail::SimulatedArray* array;
};

}  // namespace

Simulator::Simulator(std::size_t processors, Model model, Observer* observer)
    : processors_(processors),
      model_(model),
      observer_(observer),
      memory_(std::make_shared<detail::SimulatedMemory>()),
      labels_(std::make_unique<detail::LabelAccounts>()),
      forks_(std::make_unique<detail::OpenForks>()),
      next_stamp_(earliest_stamp) {
  const detail::Unwatched unwatched;
  if (processors == 0) throw std::invalid_argument("a machine needs at least one processor");
  memory_->observer = observer;
  cost_.processors = processors;
  if (detail::make_auditor != nullptr) auditor_ = detail::make_auditor(*memory_);
}

Simulator::~Simulator() {
  const detail::Unwatched unwatched;
  memory_->observer = nullptr;
  memory_->ledger = nullptr;
  auditor_.reset();
  ledger_.reset();
}

void Simulator::keep_ledger(std::size_t n, bool trusts_program) {
  const detail::Unwatched unwatched;
  ledger_ = std::make_unique<detail::Ledger>(n, processors_, trusts_program);
  memory_->ledger = ledger_.get();
}

void Simulator::set_task_grain(std::size_t items) {
  if (items == 0) throw std::invalid_argument("a task's grain is at least one item");
  task_grain_ = items;
}

Cost Simulator::cost() const {
  const detail::Unwatched unwatched;
  Cost cost = cost_;
  cost.labels = labels_->all();
  // A phase that only groups others has no row of its own.
  std::erase_if(cost.phases, [](const PhaseCost& phase) {
    return phase.simulated && phase.steps == 0 && phase.work == 0;
  });
  return cost;
}

detail::UntypedArray Simulator::create(std::string_view name, std::size_t size,
                                       std::size_t cell_bytes, const void* contents,
                                       decltype(ArrayInfo::append_value) append_value,
                                       bool loaded) {
  const detail::Unwatched unwatched;
  ArrayInfo info{std::string(name), size, cell_bytes, contents, append_value};
  // A size past the limit of an array gets the message of `allocate_cells`.
  if (info.size <= max_array_size) require_room(*memory_, info);
  auto array = std::make_unique<detail::SimulatedArray>();
  array->cells = detail::allocate_cells(info.size, info.cell_bytes);
  array->marks.assign(info.size, {loaded ? detail::long_ago : detail::never, detail::never});
  if (loaded && info.size > 0) {
    std::memcpy(array->cells.get(), info.cells, info.size * info.cell_bytes);
  }
  info.cells = array->cells.get();
  if (ledger_) ledger_->array_created(array.get(), info.name, info.size);
  info.name = unique_name(*memory_, info.name);
  array->info = std::move(info);
  array->memory = memory_.get();

  memory_->live.insert(array.get());
  memory_->live_cells += array->info.size;
  memory_->live_bytes += bytes_of(array->info);
  const auto release = [memory = memory_](detail::SimulatedArray* freed) {
    const detail::Unwatched freeing;
    if (memory->observer != nullptr) memory->observer->array_freed(freed->info);
    if (memory->ledger != nullptr) memory->ledger->array_freed(freed);
    memory->live.erase(freed);
    memory->live_cells -= freed->info.size;
    memory->live_bytes -= bytes_of(freed->info);
    delete freed;
  };
  const CountAllocator<std::byte> allocator(array.get());
  std::shared_ptr<detail::SimulatedArray> shared(array.release(), release, allocator);
  book_memory();
  if (loaded) book_load(shared->info);
  if (observer_ != nullptr) observer_->array_created(shared->info, loaded);
  return {shared->cells.get(), size, shared->marks.data(), shared};
}

void Simulator::announce(detail::ArrayView array, ShownAs meaning, const ShowOptions& options) {
  const detail::Unwatched unwatched;
  if (array.storage != nullptr && array.storage->memory == memory_.get()) {
    observer_->array_shown(array.storage->info, meaning, options);
  }
}

detail::Stamp Simulator::take_stamps(const char* user, std::size_t count) {
  constexpr std::size_t last_stamp = std::numeric_limits<detail::Stamp>::max();
  if (count > last_stamp - earliest_stamp) {
    throw std::length_error(fmt::format("step \"{}\" has too many tasks: {}", user, count));
  }
  // Stamps cannot be forgotten within a fork, so at least half are left for it.
  if (forks_->empty() && (count > last_stamp - next_stamp_ || next_stamp_ > last_stamp / 2)) {
    forget_stamps(*memory_);
    next_stamp_ = earliest_stamp;
  }
  if (count > last_stamp - next_stamp_) {
    throw std::length_error(fmt::format("\"{}\" is in a fork of too many tasks in all", user));
  }
  return std::exchange(next_stamp_, next_stamp_ + static_cast<detail::Stamp>(count));
}

Simulator::Cpu Simulator::begin_step(const Label& label, std::size_t tasks) {
  if (label_ != nullptr) {
    throw std::logic_error(fmt::format(
        "step \"{}\" began before another had ended: steps do not nest, and a simulator that has "
        "stopped at a conflict cannot go on",
        label.text));
  }
  first_stamp_ = take_stamps(label.text, tasks);
  const bool in_group = !forks_->empty();
  if (in_group) forks_->note({first_stamp_, false, cost_.steps, first_processor_, processors_});
  label_ = &label;
  if (std::exchange(control_has_read_, false) && tasks > 1) ++cost_.broadcasts;
  if (auditor_) auditor_->step_began(label);
  if (ledger_) ledger_->begin_step(label);
  if (tasks > processors_) clocks_.resize(std::min(tasks - processors_, processors_));
  if (observer_ != nullptr) observer_->step_began(cost_.steps, label, tasks, cost_.time);
  return {this, ledger_.get(), first_stamp_,
          observer_ != nullptr || model_ == Model::erew || in_group};
}

void Simulator::run_tasks(const Label& label, std::size_t tasks, const void* body, Task run,
                          bool has_hooks) {
  const detail::Unwatched unwatched;
  Cpu cpu = begin_step(label, tasks);
  detail::Auditor* const auditor = has_hooks ? auditor_.get() : nullptr;
  const Interruption* const interruption = Interruption::current();
  std::uint64_t time = 1;
  std::uint64_t work = 0;
  std::size_t processor = 0;
  for (std::size_t task = 0; task < tasks; ++task) {
    if (interruption != nullptr) interruption->poll();
    const std::uint64_t start = task < processors_ ? 0 : clocks_[processor];
    cpu.begin_task(task, start);
    if (ledger_) ledger_->begin_task(&cpu.clock_);
    auditor != nullptr ? auditor->run_task(run, body, cpu) : run(body, cpu);
    if (ledger_) ledger_->end_task();
    const std::uint64_t end = std::max(cpu.clock_, start + 1);
    work += end - start;
    time = std::max(time, end);
    if (tasks - task > processors_) clocks_[processor] = end;
    processor = processor + 1 == processors_ ? 0 : processor + 1;
  }
  end_step(tasks, time, work);
}

void Simulator::end_step(std::size_t tasks, std::uint64_t time, std::uint64_t work) {
  book(*label_, time, work, tasks);
  PhaseCost& phase = current_cost();
  phase.processors = std::max(phase.processors, std::min(tasks, processors_));
  ++phase.steps;
  ++cost_.steps;
  if (auditor_) auditor_->step_ended(tasks);
  label_ = nullptr;
  if (observer_ != nullptr) observer_->step_ended(time, work);
}

void Simulator::book_memory() {
  const std::size_t cells = forks_->cells_at_once(memory_->live_cells);
  cost_.memory = std::max(cost_.memory, cells);
  current_cost().memory = std::max(current_cost().memory, cells);
}

void Simulator::book(const Label& label, std::uint64_t time, std::uint64_t work,
                     std::size_t tasks) {
  book_memory();
  const std::size_t processors = std::min(tasks, processors_);
  PhaseCost& phase = current_cost();
  const std::size_t account = labels_->position_of(current_phase(), phase.name, label);
  cost_.time += time;
  cost_.work += work;
  phase.work += work;
  (*labels_)[account].work += work;
  const double even_time =
      processors == 0 ? 0 : static_cast<double>(work) / static_cast<double>(processors);
  const std::size_t site = ledger_ ? ledger_->end_step(tasks, account, work) : 0;
  const detail::HeldTicks ticks{current_phase(), account, site, time, even_time};
  forks_->empty() ? add_ticks(ticks) : forks_->hold(ticks);
}

void Simulator::add_ticks(const detail::HeldTicks& ticks) {
  cost_.phases[ticks.phase].time += ticks.time;
  (*labels_)[ticks.label].time += ticks.time;
  (*labels_)[ticks.label].even_time += ticks.even_time;
  if (ledger_) ledger_->book_time(ticks.account, ticks.time, ticks.even_time);
}

void Simulator::book_control_tick() {
  const Label control("", 1, "", 0);
  if (ledger_) ledger_->begin_step(control);
  book(control, 1, 1, 1);
  if (auditor_) auditor_->ticked();
}

void Simulator::book_slowest_groups() {
  for (const detail::HeldTicks& ticks : forks_->take_slowest_way()) add_ticks(ticks);
}

void Simulator::book_load(const ArrayInfo& array) {
  const bool returns = open_host_phases_ == 0 && !unloaded_.empty();
  if (returns && cost_.round_trip.empty()) {
    cost_.round_trip = fmt::format(R"(unloads "{}" and then loads "{}")", unloaded_, array.name);
  }
  if (!auditor_) return;
  if (cost_.steps == 0 && !returns) return auditor_->input_loaded();
  auditor_->control_took_effect(fmt::format("the load of \"{}\"", array.name),
                                returns ? array.size : 0);
}

void Simulator::book_control_access(Operation operation, const ArrayInfo& array) {
  book_control_tick();
  if (operation == Operation::read) control_has_read_ = true;
  if (!auditor_) return;
  // A read brings nothing into the machine, and may be part of the check of the answer.
  if (operation == Operation::read) return;
  auditor_->control_took_effect(
      fmt::format("a write to \"{}\"", array.name.substr(0, array.name.rfind('#'))), 0);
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
  if (!phase.simulated) {
    unloaded_.clear();
    if (++open_host_phases_ == 1 && auditor_) auditor_->host_phase_opened();
  }
  if (ledger_) ledger_->open_phase(phase.name);
  if (observer_ != nullptr) observer_->phase_opened(phase.name, phase.simulated, cost_.time);
}

void Simulator::phase_closed(const PhaseTime& phase) {
  if (phase.on_host && --open_host_phases_ == 0 && auditor_) auditor_->host_phase_closed();
  if (ledger_) ledger_->close();
  if (observer_ != nullptr) observer_->phase_closed(phase.name, cost_.time);
}

}  // namespace lockstep
