#include <lockstep/geometry/formats/common/gaps.hpp>

#include <utility>

namespace lockstep::detail {

bool GapRule::splits(Gap gap, std::size_t row, bool has_times) {
  const Gaps chosen = builder_.options().gaps;
  if (chosen == Gaps::split || chosen == Gaps::join) return chosen == Gaps::split;
  // Plotting libraries part lines with NaN, but in a track it is a fix that was missed.
  const bool breaks = gap == Gap::no_value && !has_times;
  const unsigned bit = 1U << static_cast<unsigned>(gap);
  if ((std::exchange(warned_, warned_ | bit) & bit) != 0) return breaks;
  builder_.warn(
      Diagnostic{"gap",
                 std::string(gap == Gap::empty_line
                                 ? "empty lines and comments, as above {noun} {row},"
                                 : "missing positions, as in {noun} {row}, are skipped as gaps or "
                                   "padding, and") +
                     (breaks ? " break the line" : " do not break the line"),
                 {{"noun", noun_}, {"row", row}},
                 breaks ? "to join across them, give `gaps=join`"
                        : "if they separate its parts, give `gaps=split`"});
  return breaks;
}

}  // namespace lockstep::detail
