// Reads shapes from files. docs/formats.md describes the formats and their limits.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include <lockstep/geometry/input_error.hpp>
#include <lockstep/geometry/shape.hpp>

namespace lockstep {

struct ReadOptions {
  /// The most threads that read one large file; 0 for one on each core.
  std::size_t threads = 0;
};

/// Reads the file at `path`, or standard input if that is "-". Throws `InputError`, with the file,
/// the place and the cause, if it is unreadable, malformed or empty.
Shape read_shape(const std::string& path, const ReadOptions& options = {});

/// Likewise for the content of a file, which messages call `name`.
Shape parse_shape(std::string_view content, const std::string& name = "text",
                  const ReadOptions& options = {});

}  // namespace lockstep
