// Verifications as a picture: the time and work of all programs side by side, and then for each a
// row with its raw counts and their fitted bounds, the ratios, and Brent's trade-off.
#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include <lockstep/pram/verdicts/chart.hpp>
#include <lockstep/pram/verdicts/fit.hpp>
#include <lockstep/pram/verdicts/report.hpp>
#include <lockstep/pram/verify.hpp>

namespace lockstep {
namespace {

using detail::Chart;
using detail::ChartLine;
using detail::svg_text;

constexpr double width = 1000;
constexpr double legend_height = 56;
constexpr double row_height = 200;
constexpr double row_heading = 24;

// Colours that colour-blind readers can tell apart.
constexpr std::array colours = {"#0072b2", "#e69f00", "#cc79a7", "#009e73",
                                "#d55e00", "#56b4e9", "#000000"};
constexpr const char* grey = "#555";
constexpr const char* dashed = R"(stroke-dasharray="6 3")";

const char* colour_of(const BoundCheck& check) {
  return check.quantity == "time"     ? colours[0]
         : check.quantity == "memory" ? colours[1]
         : check.quantity == "work"   ? colours[3]
                                      : colours[2];
}

const BoundCheck* find_check(const Verification& verification, std::string_view quantity) {
  const auto found = std::ranges::find(verification.checks, quantity, &BoundCheck::quantity);
  return found == verification.checks.end() || verification.sizes.empty() ? nullptr : &*found;
}

template <class Value>
std::vector<ChartLine::Point> over_sizes(const Verification& verification, const Value& value) {
  std::vector<ChartLine::Point> points;
  points.reserve(verification.sizes.size());
  for (std::size_t i = 0; i < verification.sizes.size(); ++i) {
    points.push_back({bounds::log_n.at(verification.sizes[i]), value(i)});
  }
  return points;
}

std::vector<ChartLine::Point> counts_of(const Verification& verification, const Series& series) {
  return over_sizes(verification, [&](std::size_t i) { return std::max(series.counts[i], 1.0); });
}

const Series& costliest(const Verification& verification, const BoundCheck& check) {
  return detail::costliest_at(verification, check, verification.sizes.size() - 1);
}

/// Dots for every input, and the multiple of the bound that fits the costliest best.
Chart raw_counts(const Verification& verification, const BoundCheck& check) {
  const Series& highest = costliest(verification, check);
  detail::Column bound;
  for (const std::size_t n : verification.sizes)
    bound.push_back(check.bound.at(n, highest.m_at(n)));
  const double factor = std::max(detail::Fit(highest.counts, {}).with(bound).coefficient, 1e-9);
  Chart chart{fmt::format("{}, and {:.4g} · {}", check.quantity, factor, check.bound.text()), "n"};
  chart.is_logarithmic = bound.back() > 64 * bound.front();
  chart.lines.push_back(
      {over_sizes(verification, [&](std::size_t i) { return factor * bound[i]; }), grey});
  for (const Series& series : check.series) {
    chart.lines.push_back({counts_of(verification, series), colour_of(check),
                           &series == &highest ? "" : R"(stroke-opacity="0.3")", true});
  }
  return chart;
}

Chart ratios(const Verification& verification) {
  Chart chart{"count ÷ bound, relative to the last", "n"};
  const auto add = [&](const char* colour, const char* style, const auto& value) {
    const double last = value(verification.sizes.size() - 1);
    // A generous bound would squeeze all other lines together.
    chart.lines.push_back(
        {over_sizes(verification, [&](std::size_t i) { return std::min(value(i) / last, 2.0); }),
         colour, style});
  };
  add(grey, dashed, [&](std::size_t i) { return bounds::log_n.at(verification.sizes[i]); });
  // Backwards, so that time is drawn on top.
  for (auto check = verification.checks.rbegin(); check != verification.checks.rend(); ++check) {
    for (const Series& series : check->series) {
      add(colour_of(*check), R"(stroke-opacity="0.6")", [&](std::size_t i) {
        return std::max(detail::ratio_at(verification, *check, series, i), 1e-30);
      });
    }
  }
  return chart;
}

Chart trade_off(const TradeOff& measured) {
  Chart chart{fmt::format("time at n = {}, and W / p + T", measured.trial.n),
              "p",
              {{{}, grey}, {{}, colours[0], "", true}},
              true};
  for (const TradeOffPoint& point : measured.points) {
    const TradeOffPoint& widest = measured.points.back();
    const auto processors = static_cast<double>(point.processors);
    chart.lines[0].points.push_back(
        {std::log2(processors),
         static_cast<double>(widest.work) / processors + static_cast<double>(widest.time)});
    chart.lines[1].points.push_back({std::log2(processors), static_cast<double>(point.time)});
  }
  return chart;
}

std::string row(const Verification& verification, double top) {
  const char* verdict = verification.rejected()                      ? "NO"
                        : verification.verdict == Verdict::holds     ? "yes"
                        : verification.verdict == Verdict::undecided ? "undecided"
                                                                     : "in part";
  const char* colour = verification.rejected()                  ? "#c02000"
                       : verification.verdict == Verdict::holds ? "#00754f"
                                                                : "#8a6100";
  Claim claim = verification.claim;
  claim.phases.clear();
  std::string svg =
      svg_text(12, top + 16, verification.name, R"(font-size="13" font-weight="bold")") +
      svg_text(width / 4 + 12, top + 16, claim.text()) +
      svg_text(width - 12, top + 16, verdict,
               fmt::format(R"(text-anchor="end" font-weight="bold" fill="{}")", colour));
  if (verification.sizes.size() < 2)
    return svg + svg_text(12, top + row_height / 2, "stopped before any growth was seen");
  const BoundCheck* work = find_check(verification, "work");
  const std::array charts = {
      raw_counts(verification, verification.checks.front()),
      raw_counts(verification, work != nullptr ? *work : verification.checks.at(1)),
      ratios(verification), trade_off(verification.trade_off)};
  for (std::size_t i = 0; i < charts.size(); ++i) {
    svg += charts.at(i).svg(width / 4 * static_cast<double>(i), top + row_heading, width / 4,
                            row_height - row_heading);
  }
  return svg;
}

Chart comparison(const std::vector<Verification>& verifications, const std::string& quantity) {
  Chart chart{quantity + " of all programs, each on its costliest input", "n", {}, true, 130};
  for (std::size_t i = 0; i < verifications.size(); ++i) {
    if (const BoundCheck* check = find_check(verifications[i], quantity)) {
      chart.lines.push_back({counts_of(verifications[i], costliest(verifications[i], *check)),
                             colours.at(i % colours.size()), "", false, verifications[i].name});
    }
  }
  return chart;
}

std::string legend() {
  std::string svg = svg_text(12, 20,
                             "Simulated ticks and cells against claimed bounds, with dots or a "
                             "line for each input family.",
                             R"(font-size="13")");
  double x = 12;
  const auto key = [&](const char* colour, const char* style, std::string_view meaning) {
    svg += fmt::format("<path d=\"M{:.1f} 38h24\" stroke=\"{}\" {}/>\n", x, colour, style) +
           svg_text(x + 29, 42, meaning);
    x += 50 + 6 * static_cast<double>(meaning.size());
  };
  key(colours[0], "", "time");
  key(colours[3], "", "work");
  key(colours[1], "", "memory");
  key(colours[2], "", "time of one phase");
  key(grey, "", "fitted bound");
  key(grey, dashed, "one more log factor");
  return svg;
}

}  // namespace

std::string to_svg(const std::vector<Verification>& verifications) {
  std::string body = legend();
  double top = legend_height;
  if (verifications.size() > 1) {
    const double height = std::max(260.0, 80 + 14 * static_cast<double>(verifications.size()));
    const Chart work = comparison(verifications, "work");
    body += comparison(verifications, "time").svg(0, top, width / 2, height) +
            (work.lines.empty() ? comparison(verifications, "memory") : work)
                .svg(width / 2, top, width / 2, height);
    top += height;
  }
  for (const Verification& verification : verifications) {
    body += row(verification, top);
    top += row_height;
  }
  return detail::svg_page("Claimed bounds against measured counts", width, top, body);
}

}  // namespace lockstep
