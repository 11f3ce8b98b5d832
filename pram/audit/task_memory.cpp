#include <lockstep/pram/audit/task_memory.hpp>

#include <link.h>
#include <pthread.h>

#include <vector>

#include <lockstep/pram/detail/simulated_memory.hpp>

namespace lockstep::detail {
namespace {

struct ImageSegment {
  std::uintptr_t begin;
  std::size_t bytes;
  bool is_constant;
};

/// Where the program's and its libraries' code, constants and globals lie.
const std::vector<ImageSegment>& image_segments() {
  static const std::vector<ImageSegment> all = [] {
    std::vector<ImageSegment> found;
    const auto add_object = [](dl_phdr_info* object, std::size_t, void* segments) {
      for (const auto& header : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
        if (header.p_type != PT_LOAD && header.p_type != PT_GNU_RELRO) continue;
        static_cast<std::vector<ImageSegment>*>(segments)->push_back(
            {object->dlpi_addr + header.p_vaddr, header.p_memsz, (header.p_flags & PF_W) == 0});
      }
      return 0;
    };
    dl_iterate_phdr(add_object, &found);
    return found;
  }();
  return all;
}

bool is_in_image(std::uintptr_t address, bool among_constants) {
  return std::ranges::any_of(image_segments(), [&](const ImageSegment& segment) {
    return address - segment.begin < segment.bytes && (segment.is_constant || !among_constants);
  });
}

std::uintptr_t end_of_stack() {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return 0;
  void* lowest = nullptr;
  std::size_t bytes = 0;
  pthread_attr_getstack(&attributes, &lowest, &bytes);
  pthread_attr_destroy(&attributes);
  return reinterpret_cast<std::uintptr_t>(lowest) + bytes;
}

}  // namespace

void TaskMemory::begin_step(const SimulatedMemory& arrays) {
  arrays_ = &arrays;
  host_lines_ = std::unordered_set<std::uintptr_t>();
  recent_lines_.fill(0);
}

void TaskMemory::begin_task(std::uintptr_t stack_top) {
  stack_top_ = stack_top;
  allocations_.clear();
  heap_ = 0;
  use_ = {};
  foreign_write_.reset();
}

void TaskMemory::read(std::uintptr_t address, std::size_t bytes) {
  if (!allocations_.empty() && allocation_of(address) != allocations_.end()) return;
  for (auto line = address / line_bytes; line * line_bytes < address + bytes; ++line) {
    std::uintptr_t& recent = recent_lines_[line % recent_lines_.size()];
    if (recent != line && !is_in_image(address, true)) host_lines_.insert(line);
    recent = line;
  }
}

void TaskMemory::wrote(std::uintptr_t address, std::size_t bytes) {
  const auto own = allocation_of(address);
  if (own == allocations_.end()) {
    if (!foreign_write_ && !is_count_of_handles(address)) foreign_write_ = address;
    return;
  }
  if (own->second.is_bounded) return;
  use_.written_heap = std::max<std::uint64_t>(use_.written_heap, address + bytes - own->first);
}

void TaskMemory::allocated(std::uintptr_t address, std::size_t bytes, bool is_bounded) {
  allocations_[address] = {bytes, is_bounded};
  if (!is_bounded) heap_ += bytes;
  use_.heap = std::max(use_.heap, heap_);
}

void TaskMemory::freed(std::uintptr_t address) {
  const auto own = allocations_.find(address);
  if (own == allocations_.end()) return;
  if (!own->second.is_bounded) heap_ -= own->second.bytes;
  allocations_.erase(own);
}

const char* TaskMemory::describe(std::uintptr_t address) const {
  if (is_in_image(address, false)) return "a global or static variable";
  if (address >= stack_top_ && address < end_of_stack()) return "a variable of the control code";
  for (const SimulatedArray* array : arrays_->live) {
    const auto offset = address - reinterpret_cast<std::uintptr_t>(array->info.cells);
    if (offset < array->info.size * array->info.cell_bytes) return "a cell, past its processor";
  }
  return "memory that it did not allocate, such as a captured vector or a thread's own variable";
}

TaskMemory::Allocations::iterator TaskMemory::allocation_of(std::uintptr_t address) {
  auto after = allocations_.upper_bound(address);
  if (after == allocations_.begin()) return allocations_.end();
  --after;
  return address - after->first < after->second.bytes ? after : allocations_.end();
}

bool TaskMemory::is_count_of_handles(std::uintptr_t address) {
  return std::ranges::any_of(arrays_->live, [&](const SimulatedArray* array) {
    const auto begin = reinterpret_cast<std::uintptr_t>(array->handle_count.data());
    return address - begin < array->handle_count.size();
  });
}

}  // namespace lockstep::detail
