// The interface of the module that links GDAL. GDAL brings over a hundred shared libraries with it,
// so a program loads the module only when it needs it. The module links nothing else of Lockstep.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/geometry/formats/common/antimeridian.hpp>
#include <lockstep/geometry/mask.hpp>

namespace lockstep::detail {

struct GdalRequest {
  /// An absolute path; or, with `content`, a file name whose extension hints at the format.
  std::string path;
  std::optional<std::string_view> content;
  std::string layer;
  /// The cause to give if no driver opens the file, where the caller knows a better one.
  std::string if_unopened;
  std::string name_field;
};

/// A file in a zip archive.
struct PackedFile {
  std::string name;
  std::string content;
  /// The content of another, by its path from this one's folder.
  std::function<std::optional<std::string>(const std::string& path)> beside;
};

/// Receives what the module reads.
class GdalSink {
 public:
  /// `wkb` is empty for one without geometry.
  virtual void feature(std::size_t number, std::string_view label, std::string_view wkb) = 0;
  /// A feature that is one path, and may have been a curve. Returns whether it has been taken.
  virtual bool curved_feature(std::size_t number, std::string_view label,
                              std::span<const Point> vertices) = 0;
  /// Returns whether it has been read, so that GDAL need not.
  virtual bool packed_file(const PackedFile& file) = 0;
  /// A sheet of a workbook, as quoted cells with tabs between.
  virtual void table(std::string_view text) = 0;
  /// Called if just one layer is read.
  virtual void layer(std::string_view name) = 0;
  virtual void crs(const std::string& code_or_wkt, bool geographic) = 0;
  virtual void warn(std::string_view text) = 0;
  /// These throw, as the user must choose among the layers, or name the format.
  virtual void refuse_layers(std::string_view names) = 0;
  virtual void refuse_format() = 0;

 protected:
  ~GdalSink() = default;
};

struct Projected {
  bool is_geographic = false;
  bool skips_datum_shift = false;  ///< None is known, but the datums may pass for one.
  double stretch = 0;              ///< The most that a unit of the source has become.
  std::vector<Cut> cuts;           ///< Where segments cross a seam of the target.
};

struct Distortion {
  double scale = 1;  ///< The one that is farthest from 1.
  bool leaves_area_of_use = false;
};

struct SystemFacts {
  bool is_geographic = false;
  std::string unit;  ///< Of x and y.
  double metres_per_unit = 1;
  std::string base;  ///< The longitude and latitude on which it is based, as in `Shape::crs`.
  std::string base_wkt;
};

/// Its functions throw `std::runtime_error` with the cause of a failure.
struct GdalModule {
  void (*read)(const GdalRequest& request, GdalSink& sink);
  Projected (*project)(std::span<Segment> segments, const std::string& from, const std::string& to);
  Distortion (*distortion_at)(std::span<const Segment> segments, const std::string& crs);
  /// The metres within which `project` shifts the datum: 0 if that is under 1, or infinite.
  double (*shift_error)(std::span<const Segment> segments, const std::string& from,
                        const std::string& to);
  bool (*is_same_crs)(const std::string& a, const std::string& b);
  /// Fails unless the system is geographic or projected.
  SystemFacts (*facts_of)(const std::string& crs);
  /// Of PNG, TIFF, BMP or GIF.
  Pixels (*read_image)(std::string_view content);
};

/// The module's one exported symbol, which is a `GdalModule`.
inline constexpr const char* gdal_module_symbol = "lockstep_gdal_module";

}  // namespace lockstep::detail
