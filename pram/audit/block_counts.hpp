// How often each basic block runs within one task, or one stretch of control code.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace lockstep::detail {

class BlockCounts {
 public:
  struct Block {
    std::uintptr_t address = 0;
    std::uint64_t last_tick = 0;  // When it last ran.
    std::uint64_t turns = 0;
    std::uint64_t turns_since_tick = 0;
    std::uint64_t most_unpaid = 0;
  };

  /// Forgets all turns, in constant time.
  void restart() {
    first_tick_ = ++tick_;
    total_ = 0;
    repeated_.clear();
  }
  void tick() { ++tick_; }

  void add(std::uintptr_t address, std::uint64_t turns) {
    Block* block = &slot_of(address);
    if (block->address == 0) block = &insert(address);
    if (block->last_tick < first_tick_) *block = {address};
    if (block->last_tick != tick_) block->turns_since_tick = 0;
    block->last_tick = tick_;
    block->turns += turns;
    block->turns_since_tick += turns;
    if (block->most_unpaid < 2 && block->turns_since_tick >= 2) repeated_.push_back(address);
    block->most_unpaid = std::max(block->most_unpaid, block->turns_since_tick);
    total_ += turns;
  }

  [[nodiscard]] std::uint64_t total() const { return total_; }
  /// Visits the blocks that ran twice without a tick in between. No other can outgrow the ticks.
  template <class Visit>
  void for_each_repeated(const Visit& visit) {
    for (const std::uintptr_t address : repeated_) visit(slot_of(address));
  }

 private:
  Block& slot_of(std::uintptr_t address) {
    const std::size_t mask = slots_.size() - 1;
    std::size_t i = address / 8 & mask;  // Code that runs together then shares cache lines.
    while (slots_[i].address != address && slots_[i].address != 0) i = (i + 1) & mask;
    return slots_[i];
  }

  [[gnu::noinline]] Block& insert(std::uintptr_t address) {
    if (++used_ > slots_.size() / 8) {
      std::vector<Block> old(2 * slots_.size());
      old.swap(slots_);
      for (const Block& block : old) {
        if (block.address != 0) slot_of(block.address) = block;
      }
    }
    return slot_of(address) = {address};
  }

  std::vector<Block> slots_ = std::vector<Block>(1024);  // Open addressing: this is the hot path.
  std::size_t used_ = 0;
  std::vector<std::uintptr_t> repeated_;
  std::uint64_t tick_ = 1;
  std::uint64_t first_tick_ = 1;
  std::uint64_t total_ = 0;
};

}  // namespace lockstep::detail
