#include "command/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <stdexcept>
#include <string>
#include <tuple>
#include <utility>

#include "command/drafts.hpp"

namespace lockstep::tools {

namespace fs = std::filesystem;

namespace {

/// An empty file is none, so that `--svg /dev/stdout > FILE` gives the picture.
bool is_log_of_own_output(const fs::path& path) {
  struct stat file {};
  if (stat(path.c_str(), &file) != 0 || !S_ISREG(file.st_mode) || file.st_size == 0) return false;
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat own {};
    if (fstat(descriptor, &own) == 0 && own.st_dev == file.st_dev && own.st_ino == file.st_ino)
      return true;
  }
  return false;
}

}  // namespace

OutputFile::OutputFile(fs::path path) : path_(std::move(path)) {
  struct stat old {};
  const bool exists = stat(path_.c_str(), &old) == 0;
  if (!exists && errno != ENOENT) fail(std::strerror(errno));
  if (exists && !S_ISREG(old.st_mode)) {
    stream_.open(path_, std::ios::binary);
    if (!stream_) fail(std::strerror(errno));
    return;
  }
  // Renaming would ask only the folder. And root may write anything, so the mode counts as well.
  if (exists && (old.st_mode & 0222U) == 0) fail("the file is read-only");
  if (exists && access(path_.c_str(), W_OK) != 0) fail(std::strerror(errno));

  destination_ = destination_of(path_);
  draft_ = destination_.string() + "." + std::to_string(getpid()) + ".part";
  register_draft(draft_);
  // Private at first, or others could open it before it has the old file's mode.
  if (exists) close(creat(draft_.c_str(), 0600));
  stream_.open(draft_, std::ios::binary);
  if (!stream_) fail(std::strerror(errno));
  if (!exists) return;
  // Only root can give a file away, and not every file system has owners and modes.
  std::ignore = chown(draft_.c_str(), old.st_uid, old.st_gid) == 0 ||
                chown(draft_.c_str(), static_cast<uid_t>(-1), old.st_gid) == 0;
  chmod(draft_.c_str(), old.st_mode & 0777U);
}

OutputFile::~OutputFile() {
  std::error_code ignored;
  if (!draft_.empty()) fs::remove(draft_, ignored);
}

fs::path OutputFile::destination_of(fs::path path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (!fs::is_regular_file(status) && status.type() != fs::file_type::not_found)
    return path.lexically_normal();
  // A link may lead to a file that is still to be made. Links in a circle have ended above.
  while (fs::is_symlink(path, error)) path = path.parent_path() / fs::read_symlink(path);
  const fs::path resolved = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? path : resolved;
}

void OutputFile::require_writable(const std::filesystem::path& path) {
  // Opening a pipe twice would end its reader's input.
  std::error_code ignored;
  if (path.empty() || fs::is_fifo(path, ignored)) return;
  const OutputFile discarded(path);
  if (is_log_of_own_output(path))
    discarded.fail("the command's own output goes to this file too, after what it holds");
}

void OutputFile::commit() {
  stream_.close();
  if (!stream_) fail(std::strerror(errno));
  std::error_code error;
  if (!draft_.empty()) fs::rename(draft_, destination_, error);
  if (error) fail(error.message());
}

void OutputFile::fail(const std::string& cause) const {
  throw std::runtime_error(path_.string() + ": cannot write: " + cause);
}

}  // namespace lockstep::tools
