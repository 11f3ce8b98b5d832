// Cooley and Tukey's fast Fourier transform, as log n stages of butterflies.
// EREW, O(log n) time on n processors, O(n log n) work, O(n) memory. With few processors, the
// same stages run in an order that keeps to the cache; see detail/column_transforms.hpp.
#pragma once

#include <bit>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <stdexcept>

#include <lockstep/algorithms/detail/block_lemmas.hpp>
#include <lockstep/algorithms/detail/column_transforms.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract transforming("Fourier transform", pass_time* bounds::log_n,
                                              bounds::n_log_n);

}  // namespace detail

enum class Transform { forward, inverse };

/// Cell k is the sum of values[j] · e^(−2πi·jk/n). The inverse has the other sign, and divides by
/// n. n is a power of two. A sine and a cosine count as one operation each.
template <Machine M>
Array<ComplexCell> fft(M& machine, const Array<ComplexCell>& values,
                       Transform transform = Transform::forward) {
  const std::size_t n = values.size();
  if (!std::has_single_bit(n)) throw std::invalid_argument("fft: the size must be a power of two");
  const proof::Call call(machine, detail::transforming, n);
  const bool is_inverse = transform == Transform::inverse;
  const double scale = is_inverse ? 1 / static_cast<double>(n) : 1;
  if (detail::ColumnTransforms::suits(machine, n)) {
    return detail::ColumnTransforms(machine, n, is_inverse).run(machine, values, scale);
  }
  auto spectrum = tabulate(machine, {"spectrum", log2_up(n)}, n, [=](auto& cpu, std::size_t i) {
    std::size_t reversed = 0;
    const proof::Loop bits(cpu, {"a position has log n bits", bounds::log_n, "n is a power of two"},
                           log2_up(n));
    for (std::size_t bit = 1; bit < n; bit *= 2) {
      proof::turn(cpu);
      cpu.charge();
      reversed = 2 * reversed + i / bit % 2;
    }
    const ComplexCell value = cpu.read(values, reversed);
    return ComplexCell{scale * value.real, scale * value.imaginary};
  });
  const proof::Loop stages(machine, {"log n stages", bounds::log_n, "each doubles the transforms"},
                           log2_up(n));
  for (std::size_t half = 1; half < n; half *= 2) {
    proof::turn(machine);
    const double turn = (is_inverse ? 1 : -1) * std::numbers::pi / static_cast<double>(half);
    machine.step({"butterflies", 16}, n / 2, [=](auto& cpu) {
      const std::size_t k = cpu.id() % half;
      const std::size_t i = 2 * (cpu.id() - k) + k;
      const ComplexCell even = cpu.read(spectrum, i);
      const ComplexCell odd = cpu.read(spectrum, i + half);
      cpu.charge(2);
      const double cosine = std::cos(turn * static_cast<double>(k));
      const double sine = std::sin(turn * static_cast<double>(k));
      const double real = cosine * odd.real - sine * odd.imaginary;
      const double imaginary = cosine * odd.imaginary + sine * odd.real;
      cpu.write(spectrum, i, {even.real + real, even.imaginary + imaginary});
      cpu.write(spectrum, i + half, {even.real - real, even.imaginary - imaginary});
    });
  }
  return spectrum;
}

}  // namespace lockstep
