#include <array>
#include <cerrno>
#include <cmath>
#include <cstddef>
#include <exception>
#include <stdexcept>
#include <system_error>
#include <thread>

#ifdef __linux__
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#endif

#include <cpl_conv.h>
#include <cpl_http.h>
#include <fmt/core.h>
#include <gdal.h>
#include <ogr_srs_api.h>

#include <lockstep/geometry/formats/gis/module/session.hpp>

namespace lockstep::detail {
namespace {

/// Has the kernel deny sockets to this thread and those that it starts. The list of drivers and the
/// settings close the ways to the network that are known; this closes the others.
void deny_sockets() {
#if defined(__linux__) && defined(SYS_socket)
  std::array<sock_filter, 4> filter = {
      {{BPF_LD | BPF_W | BPF_ABS, 0, 0, offsetof(seccomp_data, nr)},
       {BPF_JMP | BPF_JEQ | BPF_K, 0, 1, SYS_socket},
       {BPF_RET | BPF_K, 0, 0, SECCOMP_RET_ERRNO | EACCES},
       {BPF_RET | BPF_K, 0, 0, SECCOMP_RET_ALLOW}}};
  const sock_fprog program{filter.size(), filter.data()};
  if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0) {
    prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program);
  }
#endif
}

CPLHTTPResult* refuse_download(const char* url, CSLConstList /*options*/,
                               GDALProgressFunc /*progress*/, void* /*progress_data*/,
                               CPLHTTPFetchWriteFunc /*write*/, void* /*write_data*/,
                               void* /*data*/) {
  CPLError(CE_Warning, CPLE_AppDefined, "only local files are read, and not %s", url);
  auto* result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
  result->nStatus = 1;
  return result;
}

void record(CPLErr level, CPLErrorNum /*number*/, const char* text) {
  auto& messages = *static_cast<Messages*>(CPLGetErrorHandlerUserData());
  constexpr std::size_t most_warnings = 5;
  if (level >= CE_Failure && messages.failure.empty()) messages.failure = text;
  if (level == CE_Warning && messages.warnings.size() < most_warnings) {
    messages.warnings.emplace_back(text);
  }
}

constexpr std::array<std::array<const char*, 2>, 8> settings = {{
    {"CPL_VSIL_CURL_ALLOWED_FILENAME", "none"},
    {"GML_DOWNLOAD_WFS_SCHEMA", "NO"},
    {"OGR_SQLITE_STATIC_VIRTUAL_OGR", "NO"},  // Such tables name other data sources.
    {"LIBKML_READ_GROUND_OVERLAY", "NO"},     // The frame of an image is not a shape.
    {"OGR_ARC_STEPSIZE", "0.25"},
    {"OGR_XLSX_HEADERS", "DISABLE"},
    {"OGR_ODS_HEADERS", "DISABLE"},
    {"OGR_XLS_HEADERS", "DISABLE"},
}};

using Crs = Owned<OGRSpatialReferenceH, OSRRelease>;

Crs crs_from(const std::string& code_or_wkt) {
  Crs crs(OSRNewSpatialReference(nullptr));
  if (OSRSetFromUserInput(crs.get(), code_or_wkt.c_str()) != OGRERR_NONE) {
    throw std::runtime_error(fmt::format("the reference system {} is unknown", code_or_wkt));
  }
  // Files put east first, whatever the system's definition says.
  OSRSetAxisMappingStrategy(crs.get(), OAMS_TRADITIONAL_GIS_ORDER);
  return crs;
}

bool project(std::span<Segment> segments, const std::string& from, const std::string& to) {
  bool is_geographic = false;
  run_offline([&](Messages& messages) {
    const Crs target = crs_from(to);
    is_geographic = OSRIsGeographic(target.get()) != 0;
    const Owned<OGRCoordinateTransformationH, OCTDestroyCoordinateTransformation> map(
        OCTNewCoordinateTransformation(crs_from(from).get(), target.get()));
    if (!map) {
      throw std::runtime_error(fmt::format("cannot project to {}: {}", to, messages.failure));
    }
    const auto image_of = [&](Point vertex) {
      Point image = vertex;
      const bool done = OCTTransform(map.get(), 1, &image.x, &image.y, nullptr) != 0;
      if (done && std::isfinite(image.x) && std::isfinite(image.y)) return image;
      throw std::runtime_error(fmt::format("cannot project the vertex ({}, {}) to {}: {}", vertex.x,
                                           vertex.y, to, messages.failure));
    };
    Point last{NAN, NAN};
    Point last_image;
    for (Segment& segment : segments) {
      segment.from = segment.from == last ? last_image : image_of(segment.from);
      last = segment.to;
      segment.to = last_image = image_of(last);
    }
  });
  return is_geographic;
}

std::string unit_of(const std::string& code_or_wkt) {
  std::string unit;
  run_offline([&](Messages& /*messages*/) {
    const Crs crs = crs_from(code_or_wkt);
    char* name = nullptr;  // The system owns it.
    if (OSRIsGeographic(crs.get()) != 0) {
      OSRGetAngularUnits(crs.get(), &name);
    } else if (OSRIsProjected(crs.get()) != 0) {
      OSRGetLinearUnits(crs.get(), &name);
    } else {
      throw std::runtime_error(fmt::format("{} is not a reference system for maps", code_or_wkt));
    }
    if (name != nullptr) unit = name;
  });
  return unit;
}

bool is_same_crs(const std::string& a, const std::string& b) {
  bool is_same = false;
  run_offline([&](Messages& /*messages*/) {
    const std::array<const char*, 2> options = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
                                                nullptr};
    is_same = OSRIsSameEx(crs_from(a).get(), crs_from(b).get(), options.data()) != 0;
  });
  return is_same;
}

}  // namespace

void run_offline(const std::function<void(Messages&)>& work) {
  std::exception_ptr failure;
  const auto offline = [&] {
    deny_sockets();
    Messages messages;
    CPLPushErrorHandlerEx(record, &messages);
    CPLHTTPPushFetchCallback(refuse_download, nullptr);
    for (const auto& [name, value] : settings) CPLSetThreadLocalConfigOption(name, value);
    try {
      work(messages);
    } catch (...) {
      failure = std::current_exception();
    }
    CPLHTTPPopFetchCallback();
    CPLPopErrorHandler();
  };
  try {
    std::thread(offline).join();
  } catch (const std::system_error& error) {
    throw std::runtime_error(
        fmt::format("GDAL needs a thread of its own, and none can start ({})", error.what()));
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace lockstep::detail

extern "C"
    [[gnu::visibility("default")]] const lockstep::detail::GdalModule lockstep_gdal_module = {
        lockstep::detail::read_dataset, lockstep::detail::project, lockstep::detail::is_same_crs,
        lockstep::detail::unit_of};
