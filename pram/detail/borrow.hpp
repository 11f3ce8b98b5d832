// Input that a program only reads need not be copied into a native machine.
#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

/// As `machine.load`, but `values` must outlive the array, and no step may write to it.
template <Cell T>
Array<T> borrow(Native& /*machine*/, std::string_view name, std::span<const T> values) {
  if (values.size() > max_array_size) {
    throw std::length_error(std::string(name) + " has more cells than an array can hold");
  }
  return ArrayAccess::make<T>({const_cast<T*>(values.data()), values.size(), nullptr, nullptr});
}

template <Cell T>
Array<T> borrow(Simulator& machine, std::string_view name, std::span<const T> values) {
  return machine.load(name, values);
}

}  // namespace lockstep::detail
