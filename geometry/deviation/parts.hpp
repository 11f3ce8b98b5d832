// The sums and percentiles of each part of a survey. A task takes a small part, and a group a large
// one. CREW, O(n + m) memory.
#pragma once

#include <lockstep/geometry/deviation/percentile.hpp>

namespace lockstep::detail {

template <class Cpu>
DeviationSums sums_between(Cpu& cpu, const DeviationSurvey& survey, const SurveyedPart& part,
                           std::size_t k, std::size_t end) {
  DeviationSums sums;
  for (; k < end; ++k) {
    const std::size_t i = part.segments.begin + k;
    const SegmentSpread spread = part.spread(cpu, survey.spreads, k);
    SegmentIntegrals integrals;
    if (part.unit > 0) {
      integrals = cpu.read(survey.integrals, i);
    } else {
      integrals.add(DistancePiece::level(spread.greatest, 1), survey.limit, survey.target.frame);
    }
    sums = sums + sums_of(cpu, survey, i, spread, integrals);
  }
  return sums;
}

/// `add_up(part)` gives its sums. If they show that it is points alone, these count equally.
template <class AddUp>
SurveyedPart part_of(const DeviationSurvey& survey, Range segments, const AddUp& add_up) {
  SurveyedPart part{segments, survey.unit};
  part.sums = add_up(part);
  if (part.sums.weight > 0) return part;
  part.unit = 0;
  part.sums = add_up(part);
  return part;
}

/// The task of each of `count` parts tries `by_task(cpu, i)`. Where that returns false, a group
/// calls `by_group(i)`.
template <Machine M, class ByTask, class ByGroup>
void by_task_or_group(M& machine, const Label& label, std::size_t count, const ByTask& by_task,
                      const ByGroup& by_group) {
  const auto is_done = tabulate(machine, label, count, by_task);
  const auto large =
      collect<Index>(machine, "large parts", count, [=](auto& cpu, Index i, const auto& emit) {
        if (!cpu.read(is_done, i)) emit(i);
      });
  machine.fork("large parts", large.size(),
               [&](std::size_t k) { by_group(machine.read(large, k)); });
}

/// Part i has the segments from `starts[i]` up to the next start. The survey must have integrals.
template <Machine M>
Array<SurveyedPart> parts_of(M& machine, const DeviationSurvey& survey,
                             const Array<Index>& starts) {
  constexpr std::size_t block = 256;
  const auto parts = allocate<SurveyedPart>(machine, "parts", starts.size());
  const auto range_at = [=, n = static_cast<Index>(survey.source.size())](auto& cpu,
                                                                          std::size_t i) {
    const Index begin = cpu.read(starts, i);
    return Range{begin, i + 1 < starts.size() ? cpu.read(starts, i + 1) : n};
  };
  by_task_or_group(
      machine, {"add up parts", 16}, starts.size(),
      [=](auto& cpu, std::size_t i) {
        const Range range = range_at(cpu, i);
        if (range.size() > block) return false;
        cpu.write(parts, i, part_of(survey, range, [&](const SurveyedPart& part) {
                    return sums_between(cpu, survey, part, 0, range.size());
                  }));
        return true;
      },
      [&](Index i) {
        const auto add_up = [&](const SurveyedPart& part) {
          return sum_by_blocks(machine, {"add up a part", 2}, part.segments.size(), block, nullptr,
                               [=](auto& cpu, std::size_t k, std::size_t end) {
                                 return sums_between(cpu, survey, part, k, end);
                               });
        };
        machine.write(parts, i, part_of(survey, range_at(machine, i), add_up));
      });
  return parts;
}

/// Writes each part's percentiles in turn from `first` on, in the units of the input.
template <Machine M>
void find_percentiles(M& machine, const DeviationSurvey& survey, const Array<SurveyedPart>& parts,
                      const Array<double>& percents, const Array<double>& found,
                      std::size_t first) {
  const auto phase = machine.phase("percentiles");
  const auto write_all = [=, frame = survey.target.frame](auto& cpu, std::size_t i,
                                                          const auto& find) {
    for (std::size_t k = 0; k < percents.size(); ++k)
      cpu.write(found, first + i * percents.size() + k, frame.given(find(cpu.read(percents, k))));
  };
  by_task_or_group(
      machine, {"percentiles of small parts", 64}, percents.empty() ? 0 : parts.size(),
      [=](auto& cpu, std::size_t i) {
        const SurveyedPart part = cpu.read(parts, i);
        FewPieces few(cpu);
        if (part.sums.pieces > few.most) return false;
        for (std::size_t k = 0; k < part.segments.size(); ++k)
          part.for_each_piece(cpu, survey, k, [&](const DistancePiece& piece) { few.add(piece); });
        if (few.is_overfull()) return false;
        write_all(cpu, i, [&](double percent) {
          return percentile_of(part.sums, percent,
                               [&](double wanted) { return few.distance_of(wanted); });
        });
        return true;
      },
      [&](Index i) {
        const SurveyedPart part = machine.read(parts, i);
        // Parts share the room by their segments. A whole survey may be small, and gets some more.
        const std::size_t spare = parts.size() == 1 ? 4096 : 256;
        const std::size_t share = survey.kept.size() * part.segments.size() / survey.source.size();
        PercentileSearch search(machine, survey, part, spare + share * 3 / 4);
        write_all(machine, i, [&](double percent) { return search.find(percent); });
      });
}

}  // namespace lockstep::detail
