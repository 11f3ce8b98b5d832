// The Fourier transform on at most √n / 4 processors, in Bailey's four steps. The values are a
// matrix of about √n columns. Transform each column, turn entry (k, j) by the root's power k·j,
// transpose, and transform each column again. EREW, as every task has tables of its own.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <numbers>

#include <lockstep/algorithms/detail/block_lemmas.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {

struct ComplexCell {
  double real = 0;
  double imaginary = 0;
  LOCKSTEP_FIELDS(real, imaginary)
};

namespace detail {

inline ComplexCell product_of(const ComplexCell& a, const ComplexCell& b) {
  return {a.real * b.real - a.imaginary * b.imaginary, a.real * b.imaginary + a.imaginary * b.real};
}

class ColumnTransforms {
 public:
  template <Machine M>
  static bool suits(const M& machine, std::size_t n) {
    return machine.processors() <= columns_of(n) / lanes;
  }

  template <Machine M>
  ColumnTransforms(M& machine, std::size_t n, bool is_inverse)
      : tasks_(machine.processors()),
        columns_(columns_of(n)),
        rows_(n / columns_),
        roots_(allocate<ComplexCell>(machine, "roots", tasks_ * (rows_ + columns_))),
        reversed_(allocate<Index>(machine, "reversed positions", tasks_ * rows_)),
        scratch_(allocate<Lanes>(machine, "columns", tasks_ * rows_)),
        angle_((is_inverse ? 2 : -2) * std::numbers::pi / static_cast<double>(n)) {}

  template <Machine M>
  Array<ComplexCell> run(M& machine, const Array<ComplexCell>& values, double scale) const {
    const std::size_t n = values.size();
    auto spectrum = allocate<ComplexCell>(machine, "spectrum", n);
    const proof::List tasks(
        machine, {"a task for each processor", plain_block_count, "there are fewer than columns"},
        tasks_, machine.processors());
    machine.step({"transform columns", n}, tasks_, [=, *this](auto& cpu) {
      const proof::Loop turns = bound_turns(cpu);
      make_tables(cpu);
      transform_own(cpu, values, rows_, columns_,
                    [&](std::size_t k, std::size_t j, ComplexCell value) {
                      const std::size_t power = k * j;
                      const ComplexCell coarse = root(cpu, power >> std::countr_zero(columns_));
                      const ComplexCell turn =
                          product_of(coarse, root(cpu, rows_ + (power & (columns_ - 1))));
                      cpu.write(spectrum, j * rows_ + k,
                                product_of(value, {scale * turn.real, scale * turn.imaginary}));
                    });
    });
    machine.step({"transform columns again", n}, tasks_, [=, *this](auto& cpu) {
      const proof::Loop turns = bound_turns(cpu);
      transform_own(cpu, spectrum, columns_, rows_,
                    [&](std::size_t k, std::size_t j, ComplexCell value) {
                      cpu.write(spectrum, k * rows_ + j, value);
                    });
    });
    return spectrum;
  }

 private:
  /// So many neighbouring columns go together, as they share a line of the cache.
  static constexpr std::size_t lanes = 4;
  /// Their real parts, and then their imaginary ones.
  using Lanes = std::array<double, 2 * lanes>;

  static std::size_t columns_of(std::size_t n) { return std::size_t{1} << (log2_up(n) / 2); }

  template <class Cpu>
  proof::Loop bound_turns(Cpu& cpu) const {
    static constexpr Bound bound = pass_time * bounds::log_n;
    const std::size_t n = rows_ * columns_;
    return {cpu,
            {"at most ⌈n / p⌉ (log n + 13) / 8 turns", bound,
             "at most twice its share of the columns, with 2 + (log n + 1) / 4 turns for four "
             "entries; and n / 2p for its tables"},
            divide_up(n, tasks_) * (log2_up(n) + 13) / 8};
  }

  /// The n-th root's powers: by steps of `columns_` in the first `rows_` cells, and then by ones.
  template <class Cpu>
  ComplexCell root(Cpu& cpu, std::size_t i) const {
    return cpu.read(roots_, cpu.id() * (rows_ + columns_) + i);
  }

  template <class Cpu>
  void make_tables(Cpu& cpu) const {
    const std::size_t own = cpu.id() * rows_;
    for (std::size_t i = 0; i < rows_ + columns_; ++i) {
      proof::turn(cpu);
      cpu.charge(2);
      const double angle = angle_ * static_cast<double>(i < rows_ ? i * columns_ : i - rows_);
      cpu.write(roots_, cpu.id() * (rows_ + columns_) + i, {std::cos(angle), std::sin(angle)});
      if (i >= rows_) continue;
      const std::size_t rest = i == 0 ? 0 : cpu.read(reversed_, own + i / 2) / 2;
      cpu.write(reversed_, own + i, static_cast<Index>(rest + i % 2 * rows_ / 2));
    }
  }

  /// The task's share of the columns of `from`. Each entry goes to `store(row, column, value)`.
  template <class Cpu, class Store>
  void transform_own(Cpu& cpu, const Array<ComplexCell>& from, std::size_t height,
                     std::size_t width, const Store& store) const {
    const std::size_t own = cpu.id() * rows_;
    const std::size_t batches = width / lanes;
    for (std::size_t batch = batches * cpu.id() / tasks_; batch < batches * (cpu.id() + 1) / tasks_;
         ++batch) {
      for (std::size_t row = 0; row < height; ++row) {
        proof::turn(cpu);
        Lanes entries{};
        for (std::size_t lane = 0; lane < lanes; ++lane) {
          const ComplexCell value = cpu.read(from, row * width + batch * lanes + lane);
          entries[lane] = value.real;
          entries[lanes + lane] = value.imaginary;
        }
        cpu.write(scratch_, own + (cpu.read(reversed_, own + row) >> (height < rows_ ? 1U : 0U)),
                  entries);
      }
      for (std::size_t half = 1; half < height; half *= 2) butterflies(cpu, height, half);
      for (std::size_t row = 0; row < height; ++row) {
        proof::turn(cpu);
        const Lanes entries = cpu.read(scratch_, own + row);
        for (std::size_t lane = 0; lane < lanes; ++lane)
          store(row, batch * lanes + lane, {entries[lane], entries[lanes + lane]});
      }
    }
  }

  template <class Cpu>
  void butterflies(Cpu& cpu, std::size_t height, std::size_t half) const {
    const std::size_t stride = rows_ / (2 * half);
    for (std::size_t pair = 0; pair < height / 2; ++pair) {
      proof::turn(cpu);
      const std::size_t k = pair & (half - 1);
      const std::size_t i = cpu.id() * rows_ + 2 * pair - k;
      const ComplexCell turn = root(cpu, k * stride);
      Lanes even = cpu.read(scratch_, i);
      Lanes odd = cpu.read(scratch_, i + half);
      cpu.charge(lanes);
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        const auto [real, imaginary] = product_of(turn, {odd[lane], odd[lanes + lane]});
        odd[lane] = even[lane] - real;
        odd[lanes + lane] = even[lanes + lane] - imaginary;
        even[lane] += real;
        even[lanes + lane] += imaginary;
      }
      cpu.write(scratch_, i, even);
      cpu.write(scratch_, i + half, odd);
    }
  }

  std::size_t tasks_;
  std::size_t columns_;
  std::size_t rows_;  ///< As many as columns, or twice that.
  Array<ComplexCell> roots_;
  Array<Index> reversed_;
  Array<Lanes> scratch_;
  double angle_;
};

}  // namespace detail
}  // namespace lockstep
