#include <lockstep/pram/bound.hpp>

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <lockstep/pram/json.hpp>

namespace lockstep {
namespace {

/// How a factor is written: its power stands between the two parts.
struct Spelling {
  int Bound::*power;
  const char* base;
  const char* argument;
};

constexpr std::array<Spelling, 8> spellings = {{{&Bound::n_power, "n", ""},
                                                {&Bound::m_power, "m", ""},
                                                {&Bound::sum_power, "(n + m)", ""},
                                                {&Bound::log_power, "log", " n"},
                                                {&Bound::log_m_power, "log", " m"},
                                                {&Bound::log_sum_power, "log", "(n + m)"},
                                                {&Bound::log_log_power, "log log n", ""},
                                                {&Bound::log_star_power, "log* n", ""}}};

std::string factor_text(const Spelling& factor, int power, int root) {
  const int common = std::gcd(power, root);
  power /= common;
  root /= common;
  std::string base = factor.base;
  if (power == 1 && root == 1) return base + factor.argument;
  if (base.ends_with(" n")) base = "(" + base + ")";
  if (power == 1 && root == 2) return "√" + base + factor.argument;
  if (root > 1) return fmt::format("{}^({}/{}){}", base, power, root, factor.argument);
  if (power > 3) return fmt::format("{}^{}{}", base, power, factor.argument);
  return base + (power == 2 ? "²" : "³") + factor.argument;
}

double log_of(double size) { return std::log2(std::max(size, 2.0)); }

double log_star(double size) {
  double logs = 1;
  while (size > 2) {
    size = std::log2(size);
    ++logs;
  }
  return logs;
}

std::string json_of(const std::optional<Bound>& bound) {
  return bound ? json_string(bound->text()) : "null";
}

}  // namespace

double Bound::at(std::size_t n) const { return at(n, n); }

double Bound::at(std::size_t n, std::size_t m) const {
  const auto first = static_cast<double>(n);
  const auto second = static_cast<double>(m);
  const auto raised = [&](double base, int power) {
    return std::pow(base, static_cast<double>(power) / root);
  };
  return std::max(1.0, raised(first, n_power) * raised(log_of(first), log_power) *
                           raised(log_of(log_of(first)), log_log_power) *
                           raised(log_star(first), log_star_power) * raised(second, m_power) *
                           raised(log_of(second), log_m_power) * raised(first + second, sum_power) *
                           raised(log_of(first + second), log_sum_power));
}

std::string Bound::text() const {
  if (*this == bounds::n_plus_m) return "n + m";
  std::vector<std::string> above;
  std::vector<std::string> below;
  for (const Spelling& factor : spellings) {
    const int power = this->*factor.power;
    if (power != 0)
      (power > 0 ? above : below).push_back(factor_text(factor, std::abs(power), root));
  }
  std::string text = above.empty() ? "1" : fmt::to_string(fmt::join(above, " "));
  if (below.size() == 1) text += " / " + below.front();
  if (below.size() > 1) text += fmt::format(" / ({})", fmt::join(below, " "));
  return text;
}

Claim Claim::with_work(const Bound& work_bound, const Bound& sequential_time) const {
  Claim claim = *this;
  claim.work = work_bound;
  claim.sequential = sequential_time;
  return claim;
}

std::size_t Claim::processors_at(std::size_t n) const { return processors_at(n, n); }

std::size_t Claim::processors_at(std::size_t n, std::size_t m) const {
  // A root such as 64^(1/3) may come out just below the whole number.
  const double nudge = processors.root == 1 ? 1 : 1 + 0x1p-48;
  return static_cast<std::size_t>(std::min(processors.at(n, m) * nudge, 0x1p62));
}

bool Claim::has_second_size() const {
  std::vector<Bound> all = {time, processors, memory, work.value_or(time),
                            sequential.value_or(time)};
  for (const PhaseClaim& part : phases) all.push_back(part.time);
  return std::ranges::any_of(all, &Bound::has_second_size);
}

std::string Claim::text() const {
  const char* kind = guarantee == Guarantee::expected ? "expected " : "";
  std::string text =
      fmt::format("{}: {}O({}) time on {} processors, {}O({}) memory", name_of(model), kind,
                  time.text(), processors.text(), kind, memory.text());
  if (work) text += fmt::format(", {}O({}) work", kind, work->text());
  for (const PhaseClaim& part : phases) {
    text += fmt::format("; \"{}\" in {}O({}) time", part.phase, kind, part.time.text());
  }
  return text;
}

std::string detail::json_members(const Claim& claim) {
  std::string phases;
  for (const PhaseClaim& part : claim.phases) {
    phases += fmt::format(R"({}{{"phase":{},"time":"{}"}})", phases.empty() ? "" : ",",
                          json_string(part.phase), part.time.text());
  }
  return fmt::format(
      R"("model":"{}","time":"{}","processors":"{}","memory":"{}","source":{},"expected":{},)"
      R"("phase_claims":[{}],"work":{},"sequential":{})",
      name_of(claim.model), claim.time.text(), claim.processors.text(), claim.memory.text(),
      json_string(claim.source), claim.guarantee == Guarantee::expected, phases,
      json_of(claim.work), json_of(claim.sequential));
}

}  // namespace lockstep
