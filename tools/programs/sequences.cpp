// The Fourier transform, and string matching.
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <complex>
#include <numbers>
#include <string>
#include <vector>

#include <fmt/core.h>

#include <lockstep/algorithms/fft.hpp>
#include <lockstep/algorithms/string_matching.hpp>

#include "command/random.hpp"
#include "programs/program.hpp"

namespace lockstep::tools {
namespace {

using Signal = std::vector<ComplexCell>;

/// Generated values are filled up with zeros to a power of two.
Signal make_signal(const Input& input) {
  if (input.given.empty()) {
    Signal signal;
    for (const std::int64_t key : make_keys(input)) signal.push_back({static_cast<double>(key), 0});
    signal.resize(std::bit_ceil(input.n));
    return signal;
  }
  const Values& values = input.given[0];
  const std::size_t width = values.width() == 2 ? 2 : 1;
  const std::vector<double> numbers = values.numbers(width);
  if (values.width() > 0 && numbers.size() != width * values.items())
    values.refuse("each value is one number, or each a pair");
  Signal signal;
  for (std::size_t i = 0; i < numbers.size(); i += width) {
    signal.push_back({numbers[i], width == 2 ? numbers[i + 1] : 0});
    if (std::hypot(signal.back().real, signal.back().imaginary) > 1e100)
      values.refuse_at(i, "a value may be at most 1e100");
  }
  if (!std::has_single_bit(signal.size())) {
    values.refuse(fmt::format("there are {} values, and a power of two is due", signal.size()));
  }
  return signal;
}

/// By the definition, at up to 32 frequencies that are spread over all.
bool is_spectrum(const Signal& signal, const Signal& spectrum) {
  const std::size_t n = signal.size();
  for (std::size_t k = 0; k < n; k += n <= 32 ? 1 : n / 32 + 1) {
    std::complex<double> sum;
    double size = 0;
    for (std::size_t j = 0; j < n; ++j) {
      const std::complex value(signal[j].real, signal[j].imaginary);
      sum += value * std::polar(1.0, -2 * std::numbers::pi * static_cast<double>(j * k % n) /
                                         static_cast<double>(n));
      size += std::abs(value);
    }
    if (!(std::abs(sum - std::complex(spectrum[k].real, spectrum[k].imaginary)) <= 1e-10 * size))
      return false;
  }
  return true;
}

/// Stockham's, which needs no reversal of bits.
Signal sequential_fft(Signal& signal) {
  const std::size_t half = signal.size() / 2;
  Signal roots(half);
  for (std::size_t k = 0; k < half; ++k) {
    const double angle = -std::numbers::pi * static_cast<double>(k) / static_cast<double>(half);
    roots[k] = {std::cos(angle), std::sin(angle)};
  }
  Signal next(signal.size());
  for (std::size_t run = 1; run <= half; run *= 2, signal.swap(next)) {
    for (std::size_t k = 0; k < half; ++k) {
      const std::size_t start = k & ~(run - 1);
      const ComplexCell a = signal[k], b = signal[k + half];
      next[k + start] = {a.real + b.real, a.imaginary + b.imaginary};
      next[k + start + run] =
          detail::product_of({a.real - b.real, a.imaginary - b.imaginary}, roots[start]);
    }
  }
  return std::move(signal);
}

const auto run_fft = [](auto& machine, const Input& input) {
  const Signal signal = make_signal(input);
  const auto values = machine.load("values", signal);
  const Stopwatch watch;
  const auto found = fft(machine, values);
  const double elapsed = watch.milliseconds();
  const Signal spectrum = machine.unload(found);
  return Outcome{is_spectrum(signal, spectrum), elapsed}
      .against(input, sequential_fft, signal)
      .showing(input, signal, spectrum);
};

std::size_t quarter_of(std::size_t n) { return divide_up(n, 4); }
std::size_t log_of(std::size_t n) { return log2_up(n) + 1; }

/// A text, and a pattern. A generated one has `length(n)` characters, from the text's second
/// quarter.
std::array<std::string, 2> make_strings(const Input& input, std::size_t (*length)(std::size_t)) {
  std::array<std::string, 2> strings;
  for (std::size_t i = 0; i < input.given.size(); ++i) {
    strings[i] = input.given[i].text();
    strings[i].erase(strings[i].find_last_not_of("\r\n") + 1);
    if (strings[i].empty()) input.given[i].refuse("there is no character");
  }
  if (!input.given.empty()) return strings;
  Random random(input.seed);
  std::string& text = strings[0];
  for (std::size_t i = 0; i < input.n; ++i) {
    const auto slope = [](std::size_t at) {
      return std::floor(static_cast<double>(at) * std::numbers::phi);
    };
    const bool is_b = input.family == "random"      ? random.below(2) == 1
                      : input.family == "fibonacci" ? slope(i + 2) - slope(i + 1) == 1
                      : input.family == "periodic"  ? i % 3 == 2 || i == 7 * input.n / 8
                                                    : false;
    text += is_b ? 'b' : 'a';
  }
  strings[1] = text.substr(input.n / 4, length(input.n));
  return strings;
}

/// Knuth, Morris and Pratt's.
std::vector<std::size_t> sequential_matches(const std::string& text, const std::string& pattern) {
  std::vector<std::size_t> borders(pattern.size() + 1);
  const auto extended = [&](std::size_t length, char c) {
    while (length > 0 && (length == pattern.size() || pattern[length] != c))
      length = borders[length];
    return length + (pattern[length] == c ? 1 : 0);
  };
  for (std::size_t i = 1; i < pattern.size(); ++i)
    borders[i + 1] = extended(borders[i], pattern[i]);
  std::vector<std::size_t> starts;
  for (std::size_t i = 0, length = 0; i < text.size(); ++i) {
    length = extended(length, text[i]);
    if (length == pattern.size()) starts.push_back(i + 1 - length);
  }
  return starts;
}

template <class Solve>
auto run_matching(std::size_t (*length)(std::size_t), Solve solve) {
  return on_any_machine([=](auto& machine, const Input& input) {
    const auto [text, pattern] = make_strings(input, length);
    const auto loaded_text = machine.load("text", text);
    const auto loaded_pattern = machine.load("pattern", pattern);
    const Stopwatch watch;
    const auto found = solve(machine, loaded_text, loaded_pattern);
    const double elapsed = watch.milliseconds();
    const std::vector<bool> matches = machine.unload(found);
    std::vector<std::size_t> starts;
    for (std::size_t i = 0; i < matches.size(); ++i) {
      if (matches[i]) starts.push_back(i);
    }
    return Outcome{starts == sequential_matches(text, pattern), elapsed}
        .against(input, sequential_matches, text, pattern)
        .showing(input, members("text", text, "pattern", pattern), starts);
  });
}

Intake string_intake() {
  return {"a text; then a pattern",
          [](const Input& input) { return make_strings(input, log_of)[0].size(); }, 2};
}

const AddProgram transform({"fft",
                            "The discrete Fourier transform",
                            Claim{Model::erew, bounds::log_n, bounds::n, bounds::n,
                                  "Cooley and Tukey"}
                                .with_work(bounds::n_log_n, bounds::n_log_n),
                            {"random", "sorted"},
                            on_any_machine(run_fft),
                            large_n},
                           {"a power of two of real numbers, or of pairs such as '1 0, 0 1'",
                            [](const Input& input) { return make_signal(input).size(); }});

const AddProgram matching(
    {"string-matching",
     "Where a pattern occurs in a text of n bytes",
     Claim{Model::crcw_priority, bounds::log_n, bounds::n, bounds::n}.with_work(bounds::n_log_n,
                                                                                bounds::n),
     {"random", "periodic", "fibonacci", "one-letter"},
     run_matching(quarter_of, [](auto&... given) { return match_string_by_doubling(given...); }),
     large_n},
    string_intake());

const AddProgram scanning(
    {"block-string-matching",
     "Where a pattern of about log n bytes occurs, by a scan of each block",
     Claim{Model::crew, bounds::log_n, bounds::n_over_log_n, bounds::n, "Knuth, Morris and Pratt"}
         .with_work(bounds::n, bounds::n),
     {"random", "periodic", "fibonacci", "one-letter"},
     run_matching(log_of, [](auto&... given) { return match_string_in_blocks(given...); }),
     large_n},
    string_intake());

}  // namespace
}  // namespace lockstep::tools
