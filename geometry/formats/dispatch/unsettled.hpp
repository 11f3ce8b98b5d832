// `read_shape` and `parse_shape` without their last part, settle_crs.hpp, for a caller that must
// see the system of the file before it chooses `input_crs`.
#pragma once

#include <string>
#include <string_view>

#include <lockstep/geometry/read_shape.hpp>

namespace lockstep::detail {

Shape read_unsettled(const std::string& path, const ReadOptions& options);
Shape parse_unsettled(std::string_view content, const std::string& name,
                      const ReadOptions& options);

}  // namespace lockstep::detail
