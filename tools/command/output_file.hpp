// A file that appears whole or not at all, so that a failure never damages an earlier one. It takes
// over that one's mode and, as far as it may, its owner.
#pragma once

#include <filesystem>
#include <fstream>
#include <string>

namespace lockstep::tools {

class OutputFile {
 public:
  /// Fails at once, before any long work, if the file is read-only or cannot be created.
  explicit OutputFile(std::filesystem::path path);
  /// Without `commit`, discards what was written.
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  /// The file that writing to `path` makes or replaces, at the end of any symbolic links.
  static std::filesystem::path destination_of(std::filesystem::path path);

  /// Fails as the constructor would, or for a file to which the command's output is being appended.
  /// It leaves nothing open. An empty path passes.
  static void require_writable(const std::filesystem::path& path);

  /// Writes what `fill(stream)` gives. An empty path does nothing.
  template <class Fill>
  static void write(const std::filesystem::path& path, const Fill& fill) {
    if (path.empty()) return;
    OutputFile file(path);
    fill(file.stream());
    file.commit();
  }

  std::ostream& stream() { return stream_; }
  void commit();

 private:
  [[noreturn]] void fail(const std::string& cause) const;

  std::filesystem::path path_;
  std::filesystem::path destination_;
  std::filesystem::path draft_;  // Empty for a pipe or a device, which is written directly.
  std::ofstream stream_;
};

}  // namespace lockstep::tools
