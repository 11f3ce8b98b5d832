#include <lockstep/pram/bound.hpp>

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include <lockstep/pram/json.hpp>

namespace lockstep {
namespace {

std::string power_text(const char* base, int power) {
  switch (power) {
    case 1:
      return base;
    case 2:
      return fmt::format("{}²", base);
    case 3:
      return fmt::format("{}³", base);
    default:
      return fmt::format("{}^{}", base, power);
  }
}

}  // namespace

double Bound::at(std::size_t n) const {
  const auto size = static_cast<double>(n);
  return std::max(1.0,
                  std::pow(size, n_power) * std::pow(std::log2(std::max(size, 2.0)), log_power));
}

std::string Bound::text() const {
  if (log_power == 0) return n_power == 0 ? "1" : power_text("n", n_power);
  const std::string logs = power_text("log", log_power) + " n";
  return n_power == 0 ? logs : power_text("n", n_power) + " " + logs;
}

std::size_t Claim::processors_at(std::size_t n) const {
  return static_cast<std::size_t>(std::min(processors.at(n), 0x1p62));
}

std::string Claim::text() const {
  const char* kind = guarantee == Guarantee::expected ? "expected " : "";
  std::string text =
      fmt::format("{}: {}O({}) time on {} processors, {}O({}) memory", name_of(model), kind,
                  time.text(), processors.text(), kind, memory.text());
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
      R"("phase_claims":[{}])",
      name_of(claim.model), claim.time.text(), claim.processors.text(), claim.memory.text(),
      json_string(claim.source), claim.guarantee == Guarantee::expected, phases);
}

}  // namespace lockstep
