#pragma once

#include <cstddef>

#include <lockstep/algorithms/scan.hpp>

namespace lockstep::detail {

/// The least of `item(cpu, k)` for all k from some i on.
class SuffixMinima {
 public:
  template <Machine M, class Item>
  SuffixMinima(M& machine, const Label& label, std::size_t size, const Item& item)
      : mirrored_(tabulate(machine, label, size, [=](auto& cpu, std::size_t i) -> Index {
          return ~Index{item(cpu, static_cast<Index>(size - 1 - i))};
        })) {
    prefix_max(machine, mirrored_);
  }

  template <class Cpu>
  Index from(Cpu& cpu, std::size_t i) const {
    return i < mirrored_.size() ? ~cpu.read(mirrored_, mirrored_.size() - 1 - i) : no_index;
  }

 private:
  Array<Index> mirrored_;
};

}  // namespace lockstep::detail
