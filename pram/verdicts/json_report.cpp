// A verification as JSON.
#include <fmt/format.h>

#include <lockstep/pram/json.hpp>
#include <lockstep/pram/verdicts/report.hpp>
#include <lockstep/pram/verify.hpp>

namespace lockstep {
namespace {

template <class Items, class Format>
std::string json_list(const Items& items, const Format& format) {
  std::vector<std::string> entries;
  entries.reserve(items.size());
  for (const auto& item : items) entries.push_back(format(item));
  return fmt::format("[{}]", fmt::join(entries, ","));
}

std::string text_or_null(const std::string& text) {
  return text.empty() ? "null" : json_string(text);
}

/// The members of an object, without its braces.
std::string series_members(const Verification& verification, const BoundCheck& check,
                           const Series& series) {
  std::vector<double> ratios;
  ratios.reserve(series.counts.size());
  for (std::size_t i = 0; i < series.counts.size(); ++i) {
    ratios.push_back(detail::ratio_at(verification, check, series, i));
  }
  const bool judged = detail::was_judged(verification);
  const auto figure = [&](double value) { return judged ? fmt::format("{:.4f}", value) : "null"; };
  return fmt::format(
      R"("input":{},"counts":[{}],"ratios":[{:.6g}],"excess":{},"decisive":{},"m":{},"trend":{},)"
      R"("bend":{},"bend_error":{})",
      json_string(series.family), fmt::join(series.counts, ","), fmt::join(ratios, ","),
      figure(series.excess), series.decisive,
      series.second_size ? json_string(series.second_size->text()) : "null",
      judged ? json_string(name_of(series.growth.trend)) : "null", figure(series.growth.bend),
      figure(series.growth.bend_error));
}

std::string check_json(const Verification& verification, const BoundCheck& check) {
  const bool judged = detail::was_judged(verification);
  const auto total = [&](const Series& series) {
    return fmt::format("{{{}}}", series_members(verification, check, series));
  };
  const auto suspect = [&](const Part& part) {
    return fmt::format(R"({{"part":{},{}}})", json_string(part.name),
                       series_members(verification, check, part.series));
  };
  return fmt::format(
      R"({{"quantity":{},"bound":"{}","holds":{},"series":{},"trend":{},"parts_judged":{},"suspects":{},"derived":{}}})",
      json_string(check.quantity), check.bound.text(),
      judged ? fmt::to_string(check.holds()) : "null", json_list(check.series, total),
      judged ? json_string(name_of(check.trend())) : "null", check.parts_judged,
      json_list(check.suspects, suspect), check.derived.has_value());
}

std::string trade_off_json(const TradeOff& trade_off) {
  if (trade_off.points.empty()) return "null";
  const auto point = [](const TradeOffPoint& one) {
    return fmt::format(R"({{"processors":{},"time":{},"work":{}}})", one.processors, one.time,
                       one.work);
  };
  return fmt::format(R"({{"input":{},"n":{},"m":{},"points":{}}})",
                     json_string(trade_off.trial.family), trade_off.trial.n, trade_off.trial.m,
                     json_list(trade_off.points, point));
}

std::string lemma_json(const CheckedLemma& lemma) {
  return fmt::format(
      R"({{"text":{},"source":{},"site":{},"guarantee":"{}","nearness":{:.4g},"input":{},"slack":{}}})",
      json_string(lemma.text), json_string(lemma.source), json_string(lemma.site),
      detail::name_of(lemma.guarantee), lemma.nearness, json_string(lemma.family), lemma.is_slack);
}

std::string derivation_json(const Derivation& node) {
  const auto cost = [](const char* key, const DerivedCost& one) {
    return fmt::format(R"("{0}":{1},"{0}_constant":{2},"{0}_measured":{3})", key,
                       text_or_null(one.bound ? one.bound->text() : ""),
                       one.bound ? fmt::format("{:.4g}", one.constant) : "null", one.is_measured);
  };
  constexpr std::array kinds = {"phase", "part", "call", "step"};
  return fmt::format(
      R"({{"name":{},"kind":"{}","site":{},"contract":{},{},{},{},"lemmas":{},"growing":{},"parts":{}}})",
      json_string(node.name), kinds.at(static_cast<std::size_t>(node.kind)),
      text_or_null(node.site), text_or_null(node.contract), cost("time", node.time),
      cost("work", node.work), cost("memory", node.memory), json_list(node.lemmas, lemma_json),
      json_list(node.growing, json_string), json_list(node.parts, derivation_json));
}

std::string optimality_json(const Verification& verification) {
  const Trend trend = verification.work_against_sequential.value_or(Trend::undecided);
  return trend == Trend::undecided ? "null" : fmt::to_string(trend == Trend::within);
}

}  // namespace

std::string to_json(const Verification& verification) {
  const auto processors = [&](std::size_t n) {
    return std::to_string(machine_size(verification.claim, n));
  };
  const auto check = [&](const BoundCheck& one) { return check_json(verification, one); };
  const auto declared = [](const DeclaredCost& one) {
    return fmt::format(R"({{"name":{},"longest_call":{}}})", json_string(one.name),
                       one.longest_call);
  };
  return fmt::format(
      R"({{"program":{},"claim":{{{}}},"verdict":"{}","reason":{},"repeat_with":{},)"
      R"("repeats":{},"sizes":[{}],)"
      R"("processors":{},"checks":{},"host_phases":{},"remedy":{},"notes":{},"audited":{},)"
      R"("blocks_per_tick":{},"declared_costs":{},"work_optimal":{},"trade_off":{},"derivation":{}}})",
      json_string(verification.name), detail::json_members(verification.claim),
      name_of(verification.verdict), text_or_null(verification.reason),
      text_or_null(verification.repeat_with), verification.repeats,
      fmt::join(verification.sizes, ","), json_list(verification.sizes, processors),
      json_list(verification.checks, check), json_list(verification.host_phases, json_string),
      text_or_null(verification.remedy), json_list(verification.notes, json_string),
      verification.audited,
      verification.blocks_per_tick > 0 ? fmt::format("{:.2f}", verification.blocks_per_tick)
                                       : "null",
      json_list(verification.declared_costs, declared), optimality_json(verification),
      trade_off_json(verification.trade_off),
      verification.derivation ? derivation_json(*verification.derivation) : "null");
}

}  // namespace lockstep
