// The signed distance. The source is cut where it enters or leaves the target, and the parts on
// each side are surveyed on their own. CREW.
#pragma once

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/geometry/deviation.hpp>
#include <lockstep/geometry/deviation/parts.hpp>
#include <lockstep/geometry/index/filling.hpp>

namespace lockstep::detail {

/// What each feature has on one side. Without `starts`, all of the source is one.
template <Machine M>
Array<SurveyedPart> survey_side(M& machine, const Array<WoundPart>& parts,
                                const Array<Index>& starts, const DeviationTarget& target,
                                bool is_inside) {
  const auto own = compact(machine, "parts on one side", parts, [=](const WoundPart& part) {
    return !part.is_void && part.winding.is_inside() == is_inside;
  });
  const auto for_all = [&](const SurveyedPart& part) {
    return tabulate(machine, "one side", std::max<std::size_t>(starts.size(), 1),
                    [=](auto&, std::size_t) { return part; });
  };
  if (own.empty()) return for_all({});
  const auto segments =
      tabulate(machine, "segments on one side", own.size(),
               [=](auto& cpu, std::size_t i) { return cpu.read(own, i).segment; });
  const auto [survey, whole] = survey_pieces(machine, segments, target, -1, !starts.empty());
  if (starts.empty()) return for_all(whole);
  const auto start_at = [=](auto& cpu, std::size_t feature) {
    const Index start = cpu.read(starts, feature);
    return partition_point(cpu, 0, own.size(),
                           [&](Index i) { return cpu.read(own, i).origin < start; });
  };
  return parts_of(machine, survey,
                  tabulate(machine, "starts on one side", starts.size(), start_at));
}

/// In the units of the surveys' frame.
inline SignedDeviation both_sides(const SurveyedPart& inside, const SurveyedPart& outside) {
  const bool has_in = inside.sums.weight > 0;
  const bool has_out = outside.sums.weight > 0;
  if (!has_in && !has_out) return {NAN, NAN, NAN};
  const bool are_points = inside.unit + outside.unit == 0;
  const long double in = are_points ? inside.sums.weight : inside.length();
  const long double out = are_points ? outside.sums.weight : outside.length();
  const long double sum = (has_out ? out * outside.sums.distances / outside.sums.weight : 0) -
                          (has_in ? in * inside.sums.distances / inside.sums.weight : 0);
  return {static_cast<double>(sum / (in + out)), has_in ? -inside.sums.max : outside.sums.min,
          has_out ? outside.sums.max : -inside.sums.min};
}

/// `box` is around the source.
template <Machine M>
Array<SignedDeviation> signed_figures(M& machine, const Array<Segment>& source, const Box& box,
                                      const Array<Index>& starts, const FilledShape& target) {
  const Frame frame(box.with(target.tree.box));
  const FilledShape moved = in_frame(machine, target, frame);
  const auto parts = wound_parts(machine, in_frame(machine, source, frame), moved);
  const Frame inner(frame.local(box.with(target.tree.box)));
  const auto inside = survey_side(machine, parts, starts, {moved.tree, inner}, true);
  const auto outside = survey_side(machine, parts, starts, {moved.tree, inner}, false);
  return tabulate(machine, "signed figures", inside.size(), [=](auto& cpu, std::size_t i) {
    const SurveyedPart within = cpu.read(inside, i);
    const auto [mean, min, max] = both_sides(within, cpu.read(outside, i));
    // −0 + 0 is 0.
    const auto given = [&](double length) { return frame.given(inner.given(length)) + 0.0; };
    return SignedDeviation{given(mean), given(min), given(max)};
  });
}

}  // namespace lockstep::detail
