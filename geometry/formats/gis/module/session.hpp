// What the parts of the module share.
#pragma once

#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

#include <cpl_vsi.h>
#include <fmt/format.h>

#include <lockstep/geometry/formats/gis/module/module.hpp>

namespace lockstep::detail {

template <auto release>
struct Release {
  template <class Object>
  void operator()(Object* handle) const {
    release(handle);
  }
};

/// Owns a handle of GDAL's C interface.
template <class Handle, auto release>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Release<release>>;

template <class... Values>
[[noreturn]] void fail(fmt::format_string<Values...> format, Values&&... values) {
  throw std::runtime_error(fmt::format(format, std::forward<Values>(values)...));
}

/// Lends bytes to GDAL as a file.
class MemoryFile {
 public:
  MemoryFile(const std::string& name, std::string_view content)
      : folder_(fmt::format("/vsimem/lockstep-{}", fmt::ptr(this))), path_(folder_ + "/" + name) {
    auto* bytes = reinterpret_cast<GByte*>(const_cast<char*>(content.data()));  // Opened read-only.
    VSIFCloseL(VSIFileFromMemBuffer(path_.c_str(), bytes, content.size(), FALSE));
  }
  MemoryFile(const MemoryFile&) = delete;
  ~MemoryFile() { VSIRmdirRecursive(folder_.c_str()); }

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string folder_;
  std::string path_;
};

/// What GDAL has reported, in place of printing it.
struct Messages {
  std::string failure;  ///< The first.
  std::vector<std::string> warnings;
};

/// Runs `work` on a thread of its own, which cannot reach the network and whose settings leave the
/// rest of the program's use of GDAL alone.
void run_offline(const std::function<void(Messages&)>& work);

void register_drivers(Messages& messages);

/// The functions of `GdalModule`.
void read_dataset(const GdalRequest& request, GdalSink& sink);
Projected project_segments(std::span<Segment> segments, const std::string& from,
                           const std::string& to);
Distortion distortion_at(std::span<const Segment> segments, const std::string& code_or_wkt);
double shift_error(std::span<const Segment> segments, const std::string& from,
                   const std::string& to);
bool is_same_crs(const std::string& a, const std::string& b);
SystemFacts facts_of(const std::string& code_or_wkt);
Pixels read_image(std::string_view content);

/// What GDAL should open in place of `path`, which need be no zip file; or nothing if the sink has
/// read what is inside. Refuses a bomb.
std::optional<std::string> unpacked(const std::string& path, GdalSink& sink);

}  // namespace lockstep::detail
