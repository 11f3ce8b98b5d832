// The interface of the module that links GDAL. GDAL brings over a hundred shared libraries with it,
// so a program loads the module only when it needs it. The module links nothing else of Lockstep.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include <lockstep/geometry/segment.hpp>

namespace lockstep::detail {

struct GdalRequest {
  /// An absolute path; or, with `content`, a file name whose extension hints at the format.
  std::string path;
  std::optional<std::string_view> content;
  std::string layer;
};

/// Receives what the module reads.
class GdalSink {
 public:
  virtual void feature(std::size_t number, std::string_view label, std::string_view wkb) = 0;
  /// A sheet of a workbook, as quoted cells with tabs between.
  virtual void table(std::string_view text) = 0;
  /// Called if just one layer is read.
  virtual void layer(std::string_view name) = 0;
  virtual void crs(const std::string& code_or_wkt, bool geographic) = 0;
  virtual void warn(std::string_view text) = 0;

 protected:
  ~GdalSink() = default;
};

/// Its functions throw `std::runtime_error` with the cause of a failure.
struct GdalModule {
  void (*read)(const GdalRequest& request, GdalSink& sink);
  /// Returns whether the system `to` is geographic.
  bool (*project)(std::span<Segment> segments, const std::string& from, const std::string& to);
  bool (*is_same_crs)(const std::string& a, const std::string& b);
  /// The name of the unit of x and y. Fails unless the system is geographic or projected.
  std::string (*unit_of)(const std::string& crs);
};

/// The module's one exported symbol, which is a `GdalModule`.
inline constexpr const char* gdal_module_symbol = "lockstep_gdal_module";

}  // namespace lockstep::detail
