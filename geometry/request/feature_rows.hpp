// Rows of figures for features or for pairs of them, as CSV and as JSON.
#pragma once

#include <lockstep/geometry/request.hpp>
#include <lockstep/geometry/shape_parts.hpp>

namespace lockstep::detail {

/// A row of the table for each feature.
std::string rows_as_csv(const requests::FigureTable& table, std::span<const Feature> features);
/// The members of one feature's object.
std::string row_as_json(const requests::FigureTable& table, std::span<const Feature> features,
                        std::size_t row);
/// Adds `features`.
void add_rows(requests::Field& result, const requests::FigureTable& table,
              std::span<const Feature> features);

/// The answer's rows, with their distances or else its figures.
std::string rows_as_csv(const requests::Answer& answer, std::span<const Feature> of_a,
                        std::span<const Feature> of_b);
/// The members of one row's object.
std::string row_as_json(const requests::Answer& answer, std::span<const Feature> of_a,
                        std::span<const Feature> of_b, std::size_t row);
/// Adds `matches`, `unmatched_a` and `unmatched_b`.
void add_rows(requests::Answer& answer, std::span<const Feature> of_a,
              std::span<const Feature> of_b);

}  // namespace lockstep::detail
