// The signed distance. The source is cut where it enters or leaves the target, and the parts on
// each side are surveyed on their own. CREW.
#pragma once

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/geometry/deviation.hpp>
#include <lockstep/geometry/deviation/survey.hpp>
#include <lockstep/geometry/index/filling.hpp>

namespace lockstep::detail {

/// The distances on one side.
struct SideFigures {
  long double length = 0;
  std::size_t parts = 0;
  double mean = 0;
  double least = 0;
  double greatest = 0;
};

template <Machine M>
SideFigures survey_side(M& machine, const Array<WoundPart>& parts, const DeviationTarget& target,
                        bool is_inside) {
  const auto own = collect<Segment>(machine, "parts on one side", parts.size(),
                                    [=](auto& cpu, Index i, const auto& emit) {
                                      const WoundPart part = cpu.read(parts, i);
                                      if (!part.is_void && part.winding.is_inside() == is_inside)
                                        emit(part.segment);
                                    });
  if (own.empty()) return {};
  const DeviationSurvey survey = survey_pieces(machine, own, target, -1);
  const auto least_of = [spreads = survey.spreads](auto& cpu, std::size_t i) {
    return cpu.read(spreads, i).least;
  };
  const DeviationSums& sums = survey.sums;
  return {survey.unit > 0 ? static_cast<long double>(sums.weight) / survey.unit : 0, own.size(),
          sums.distances / sums.weight, reduce_items(machine, own.size(), least_of, 0, Minimum()),
          sums.max};
}

template <Machine M>
SignedDeviation signed_figures(M& machine, const BoxTree& source, const FilledShape& target) {
  const Frame frame(source.box.with(target.tree.box));
  const FilledShape moved = in_frame(machine, target, frame);
  const auto parts = wound_parts(machine, in_frame(machine, source.segments, frame), moved);
  const Frame inner(frame.local(source.box.with(target.tree.box)));
  const SideFigures inside = survey_side(machine, parts, {moved.tree, inner}, true);
  const SideFigures outside = survey_side(machine, parts, {moved.tree, inner}, false);
  const bool are_points = inside.length + outside.length == 0;
  const long double in = are_points ? inside.parts : inside.length;
  const long double out = are_points ? outside.parts : outside.length;
  // −0 + 0 is 0.
  const auto given = [&](double length) { return frame.given(inner.given(length)) + 0.0; };
  return {given(static_cast<double>((out * outside.mean - in * inside.mean) / (in + out))),
          given(inside.parts > 0 ? -inside.greatest : outside.least),
          given(outside.parts > 0 ? outside.greatest : -inside.least)};
}

}  // namespace lockstep::detail
