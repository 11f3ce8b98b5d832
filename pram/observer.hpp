// Everything that happens in a simulated run, as it happens. Traces are built on this.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include <lockstep/pram/conflict.hpp>
#include <lockstep/pram/shown_as.hpp>
#include <lockstep/pram/step.hpp>

namespace lockstep {

/// An array of the simulator with its type erased.
struct ArrayInfo {
  std::string name;  ///< Unique in the run: a second "sums" is "sums#2".
  std::size_t size = 0;
  std::size_t cell_bytes = 0;
  const void* cells = nullptr;
  void (*append_value)(std::string& json, const void* cell) = nullptr;

  [[nodiscard]] const void* cell(std::size_t index) const {
    return static_cast<const std::byte*>(cells) + index * cell_bytes;
  }
};

struct Access {
  std::uint64_t step;  ///< For control code, the number of the next step.
  std::uint64_t tick;
  std::int64_t processor;  ///< A group's control code runs on the group's first.
  std::int64_t task;
  Operation operation;
  const ArrayInfo* array;
  std::size_t index;
  const void* value;  ///< Read or written; print it with `array->append_value`.
  bool contended;     ///< A request of `concurrent_write`, which the model may let collide.
};

/// A step's accesses arrive task by task, so their ticks rise only within one processor.
/// An access that collides with another is delivered, and then the conflict; an access out of
/// range or a read of an unwritten cell has no value, and only the conflict is delivered.
/// Calls that end something come from destructors and must not throw.
class Observer {
 public:
  virtual ~Observer() = default;

  /// A loaded array holds its initial contents; any other holds nothing yet.
  virtual void array_created(const ArrayInfo& /*array*/, bool /*loaded*/) {}
  virtual void array_freed(const ArrayInfo& /*array*/) {}
  virtual void phase_opened(const std::string& /*name*/, bool /*simulated*/,
                            std::uint64_t /*tick*/) {}
  virtual void phase_closed(const std::string& /*name*/, std::uint64_t /*tick*/) {}
  virtual void step_began(std::uint64_t /*step*/, const Label& /*label*/, std::size_t /*tasks*/,
                          std::uint64_t /*tick*/) {}
  virtual void step_ended(std::uint64_t /*time*/, std::uint64_t /*work*/) {}
  virtual void accessed(const Access& /*access*/) {}
  virtual void conflict_found(const Conflict& /*conflict*/) {}
  virtual void array_shown(const ArrayInfo& /*array*/, ShownAs /*meaning*/,
                           const ShowOptions& /*options*/) {}

  // Groups arrive one after another, so the clock is set back for each that runs beside the last.
  virtual void forked(const Label& /*label*/, std::size_t /*groups*/, std::uint64_t /*tick*/) {}
  virtual void group_began(std::size_t /*first_processor*/, std::size_t /*processors*/,
                           std::uint64_t /*tick*/) {}
  virtual void group_ended(std::uint64_t /*tick*/) {}
  virtual void joined(std::uint64_t /*tick*/) {}
  /// An exception has left a group, and the run cannot go on.
  virtual void group_failed() {}
};

}  // namespace lockstep
