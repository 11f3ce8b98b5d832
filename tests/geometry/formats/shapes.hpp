// What the tests of all readers ask of a text.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <string_view>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <lockstep/geometry/read_shape.hpp>

namespace lockstep::testing {

/// The segments as "0 0, 1 1, 2 0 | 5 5, 5 5", where a bar marks a gap; or else the error.
inline std::string outline(std::string_view content, const std::string& name = "in",
                           const ReadOptions& options = {}) {
  try {
    std::string text;
    const Point* last = nullptr;
    const Shape shape = parse_shape(content, name, options);
    for (const auto& [from, to] : shape.segments) {
      if (last == nullptr || *last != from) {
        text += fmt::format("{}{} {}", last == nullptr ? "" : " | ", from.x + 0.0, from.y + 0.0);
      }
      text += fmt::format(", {} {}", to.x + 0.0, to.y + 0.0);
      last = &to;
    }
    return text;
  } catch (const InputError& error) {
    return error.what();
  }
}

struct Case {
  std::string_view content;
  std::string_view expected;
};

inline void expect_outlines(const std::string& name, std::initializer_list<Case> cases) {
  for (const auto& [content, expected] : cases) {
    EXPECT_EQ(outline(content, name), expected) << content;
  }
}

/// Each message must start with the name and contain what is expected.
inline void expect_errors(const std::string& name, std::initializer_list<Case> cases,
                          const ReadOptions& options = {}) {
  for (const auto& [content, expected] : cases) {
    const std::string message = outline(content, name, options);
    EXPECT_TRUE(message.starts_with(name + ":") && message.find(expected) != std::string::npos)
        << content.substr(0, 200) << "\n  gave: " << message << "\n  not:  " << expected;
  }
}

/// Each content must give one warning that contains what is expected, or none if that is empty.
inline void expect_warnings(const std::string& name, std::initializer_list<Case> cases) {
  for (const auto& [content, expected] : cases) {
    const auto warnings = parse_shape(content, name).warnings;
    EXPECT_TRUE(expected.empty()
                    ? warnings.empty()
                    : warnings.size() == 1 && warnings[0].find(expected) != std::string::npos)
        << content << "\n  gave: " << ::testing::PrintToString(warnings)
        << "\n  not:  " << expected;
  }
}

/// The feature of each segment, with bars between.
inline std::string features(std::string_view content, const std::string& name = "in") {
  const Shape shape = parse_shape(content, name);
  std::string text = shape.feature_of(0);
  for (std::size_t i = 1; i < shape.segments.size(); ++i) {
    text.append("|").append(shape.feature_of(i));
  }
  return text;
}

inline double distance_to(Point p, const std::vector<Segment>& segments) {
  double least = INFINITY;
  for (const auto& [a, b] : segments) {
    const Point d{b.x - a.x, b.y - a.y};
    const double along = ((p.x - a.x) * d.x + (p.y - a.y) * d.y) / (d.x * d.x + d.y * d.y + 1e-300);
    const double t = std::clamp(along, 0.0, 1.0);
    least = std::min(least, std::hypot(a.x + t * d.x - p.x, a.y + t * d.y - p.y));
  }
  return least;
}

/// Compares, in both directions, with a dense polyline through `curve` over [0, 1].
inline void expect_within_tolerance(const std::string& body,
                                    const std::function<Point(double)>& curve) {
  constexpr double tolerance = 0.02;
  const Shape shape = parse_shape(body, "in", {.tolerance = tolerance});
  std::vector<Segment> dense;
  double stray = 0;
  for (int i = 0; i < 600; ++i) {
    dense.push_back({curve(i / 600.0), curve((i + 1) / 600.0)});
    stray = std::max(stray, distance_to(dense.back().to, shape.segments));
  }
  EXPECT_LE(stray, tolerance) << body;
  for (const auto& [from, to] : shape.segments) {
    ASSERT_LE(distance_to({(from.x + to.x) / 2, (from.y + to.y) / 2}, dense), 1.05 * tolerance)
        << body;
  }
}

inline std::string repeat(std::string_view text, std::size_t times) {
  std::string result;
  for (std::size_t i = 0; i < times; ++i) result += text;
  return result;
}

}  // namespace lockstep::testing
