#include <array>
#include <cerrno>
#include <cstddef>
#include <exception>
#include <mutex>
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
    {"OSM_USE_CUSTOM_INDEXING", "NO"},        // That one needs rising ids, unlike an editor's.
    {"OGR_ARC_STEPSIZE", "0.25"},
    {"OGR_XLSX_HEADERS", "DISABLE"},
    {"OGR_ODS_HEADERS", "DISABLE"},
    {"OGR_XLS_HEADERS", "DISABLE"},
}};

}  // namespace

void register_drivers(Messages& messages) {
  static std::once_flag registered;
  std::call_once(registered, GDALAllRegister);
  messages = {};  // A plug-in that fails to load is no fault of the file.
}

void run_offline(const std::function<void(Messages&)>& work) {
  std::exception_ptr failure;
  const auto offline = [&] {
    deny_sockets();
    Messages messages;
    CPLPushErrorHandlerEx(record, &messages);
    CPLHTTPPushFetchCallback(refuse_download, nullptr);
    for (const auto& [name, value] : settings) CPLSetThreadLocalConfigOption(name, value);
    try {
      // Or else the index of a large OSM file would go into the working folder.
      CPLSetThreadLocalConfigOption("CPL_TMPDIR", CPLGetConfigOption("TMPDIR", "/tmp"));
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
        lockstep::detail::read_dataset,  lockstep::detail::project_segments,
        lockstep::detail::distortion_at, lockstep::detail::shift_error,
        lockstep::detail::is_same_crs,   lockstep::detail::facts_of,
        lockstep::detail::read_image};
