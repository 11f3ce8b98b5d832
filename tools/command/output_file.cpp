#include "command/output_file.hpp"

#include <unistd.h>

#include <cerrno>
#include <stdexcept>
#include <string>
#include <utility>

namespace lockstep::tools {

namespace fs = std::filesystem;

OutputFile::OutputFile(fs::path path) : path_(std::move(path)) {
  std::error_code ignored;
  const fs::file_status status = fs::status(path_, ignored);
  if (fs::is_regular_file(status) && fs::is_symlink(path_, ignored)) path_ = fs::canonical(path_);
  if (!fs::exists(status) || fs::is_regular_file(status)) {
    draft_ = path_.string() + "." + std::to_string(getpid()) + ".part";
  }
  stream_.open(draft_.empty() ? path_ : draft_, std::ios::binary);
  if (!stream_) fail({errno, std::generic_category()});
}

OutputFile::~OutputFile() {
  std::error_code ignored;
  if (!draft_.empty()) fs::remove(draft_, ignored);
}

void OutputFile::require_writable(const std::filesystem::path& path) {
  // Opening a pipe twice would end its reader's input.
  if (!path.empty() && !std::filesystem::is_fifo(path)) const OutputFile discarded(path);
}

void OutputFile::commit() {
  stream_.close();
  if (!stream_) fail({errno, std::generic_category()});
  std::error_code error;
  if (!draft_.empty()) fs::rename(draft_, path_, error);
  if (error) fail(error);
}

void OutputFile::fail(const std::error_code& cause) const {
  throw std::runtime_error(path_.string() + ": cannot write: " + cause.message());
}

}  // namespace lockstep::tools
