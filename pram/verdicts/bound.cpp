#include <lockstep/pram/bound.hpp>

#include <algorithm>

#include <fmt/format.h>

#include <lockstep/pram/json.hpp>

namespace lockstep {
namespace {

std::string json_of(const std::optional<Bound>& bound) {
  return bound ? json_string(bound->text()) : "null";
}

}  // namespace

Claim Claim::with_work(const Bound& work_bound, const Bound& sequential_time) const {
  Claim claim = *this;
  claim.work = work_bound;
  claim.sequential = sequential_time;
  return claim;
}

std::size_t Claim::processors_at(std::size_t n) const { return processors_at(n, n); }

std::size_t Claim::processors_at(std::size_t n, std::size_t m) const {
  // A root such as 64^(1/3) may come out just below the whole number.
  const double nudge = processors.root == 1 && processors.is_product() ? 1 : 1 + 0x1p-48;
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
  return guarantee == Guarantee::high_probability ? text + ", with high probability" : text;
}

std::string detail::json_members(const Claim& claim) {
  std::string phases;
  for (const PhaseClaim& part : claim.phases) {
    phases += fmt::format(R"({}{{"phase":{},"time":"{}"}})", phases.empty() ? "" : ",",
                          json_string(part.phase), part.time.text());
  }
  return fmt::format(
      R"("model":"{}","time":"{}","processors":"{}","memory":"{}","source":{},"expected":{},)"
      R"("phase_claims":[{}],"work":{},"sequential":{},"high_probability":{},"leaves_out":{})",
      name_of(claim.model), claim.time.text(), claim.processors.text(), claim.memory.text(),
      json_string(claim.source), claim.guarantee == Guarantee::expected, phases,
      json_of(claim.work), json_of(claim.sequential),
      claim.guarantee == Guarantee::high_probability,
      claim.leaves_out.empty() ? "null" : json_string(claim.leaves_out));
}

}  // namespace lockstep
