#include <lockstep/pram/trace_records/checksum.hpp>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <string>

namespace lockstep::detail {
namespace {

#ifdef __cpp_lib_to_chars

/// Reads a JSON number, and returns its end. One beyond the range of a double leaves `number` at 0.
const char* read_number(const char* at, const char* end, double& number) {
  return std::from_chars(at, end, number).ptr;
}

#else

/// The same for a library whose `from_chars` reads no doubles. `strtod` takes its decimal point
/// from the locale, so it is given none: 1.25e3 becomes 125e1.
const char* read_number(const char* at, const char* end, double& number) {
  const auto take = [&](char wanted) {
    const bool is_there = at < end && *at == wanted;
    if (is_there) ++at;
    return is_there;
  };
  const auto take_digits = [&] {
    const char* const first = at;
    at = std::find_if(at, end, [](char c) { return c < '0' || c > '9'; });
    return std::string(first, at);
  };
  std::string text = take('-') ? "-" : "";
  text += take_digits();
  const std::string fraction = take('.') ? take_digits() : "";
  long long exponent = 0;
  if (take('e') || take('E')) {
    const bool is_negative = !take('+') && take('-');
    exponent = std::min(std::strtoll(take_digits().c_str(), nullptr, 10), 1LL << 60U);
    if (is_negative) exponent = -exponent;
  }
  text += fraction + 'e' + std::to_string(exponent - std::ssize(fraction));
  const double value = std::strtod(text.c_str(), nullptr);
  if (std::abs(value) < HUGE_VAL) number = value;
  return at;
}

#endif

}  // namespace

void TraceChecksum::add(std::uint64_t index, std::string_view value_json) {
  add_number(static_cast<double>(index));
  const char* const end = value_json.data() + value_json.size();
  bool in_string = false;
  for (const char* at = value_json.data(); at < end; ++at) {
    if (*at == '"') {
      in_string = !in_string;
    } else if (in_string) {
      if (*at == '\\' && at + 1 < end) ++at;
    } else if (*at == 't') {
      add_number(1);
    } else if (*at == '-' || (*at >= '0' && *at <= '9')) {
      double number = 0;
      at = std::max(read_number(at, end, number) - 1, at);
      add_number(number);
    }
  }
}

void TraceChecksum::add_number(double number) {
  // Many tools read -0 as 0. Bits are compared, as the processor may be set to take tiny numbers
  // for 0.
  const auto bits = std::bit_cast<std::uint64_t>(number);
  if (bits << 1U != 0) sum_ += bits;
}

}  // namespace lockstep::detail
