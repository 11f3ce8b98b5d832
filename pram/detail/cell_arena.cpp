#include <lockstep/pram/detail/cell_arena.hpp>

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

#include <algorithm>
#include <new>

namespace lockstep::detail {
namespace {

constexpr std::size_t cache_line = 64;
constexpr std::size_t huge_page = std::size_t{2} << 20U;

constexpr std::size_t round_up(std::size_t bytes, std::size_t unit) {
  return (bytes + unit - 1) / unit * unit;
}

}  // namespace

CellArena::Region::Region(std::size_t bytes)
    : size(round_up(bytes, huge_page)),
      memory(static_cast<std::byte*>(::operator new (size, std::align_val_t{huge_page}))) {
#ifdef MADV_HUGEPAGE
  madvise(memory, size, MADV_HUGEPAGE);  // Only advice, so a refusal does no harm.
#endif
}

CellArena::Region::~Region() { ::operator delete (memory, std::align_val_t{huge_page}); }

CellArena::Region& CellArena::add_region(std::size_t bytes) {
  // Unused regions have just proved too small, and would only add to the peak.
  std::erase_if(regions_, [](const auto& region) { return region->taken.empty(); });
  std::size_t held = 0;
  for (const auto& region : regions_) held += region->size;
  const std::size_t usual = std::clamp(held, 4 * huge_page, 128 * huge_page);
  return *regions_.emplace_back(std::make_unique<Region>(std::max(bytes, usual)));
}

std::shared_ptr<void> CellArena::allocate(std::size_t bytes) {
  // The extra line keeps arrays whose size is a power of two out of each other's cache sets.
  bytes = round_up(bytes, cache_line) + cache_line;
  const auto first_gap = [&](const Region& region) {
    std::size_t gap = 0;
    for (const auto& [begin, end] : region.taken) {
      if (begin - gap >= bytes) break;
      gap = end;
    }
    return gap;
  };
  std::unique_lock lock(mutex_);
  const auto roomy = std::find_if(regions_.begin(), regions_.end(), [&](const auto& region) {
    return region->size - first_gap(*region) >= bytes;
  });
  Region* region = roomy == regions_.end() ? &add_region(bytes) : roomy->get();
  const std::size_t begin = first_gap(*region);
  region->taken.emplace(begin, begin + bytes);
  lock.unlock();
  return {region->memory + begin, [arena = shared_from_this(), region, begin](void*) {
            const std::scoped_lock dropping(arena->mutex_);
            region->taken.erase(begin);
          }};
}

}  // namespace lockstep::detail
