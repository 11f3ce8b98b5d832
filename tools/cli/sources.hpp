// The source of the built-in programs, which embed_sources.cmake compiles in for the viewer.
#pragma once

#include <string>

namespace lockstep::tools {

/// The text of a file by its path from the project's root, or nothing.
std::string built_in_source(const std::string& path);

}  // namespace lockstep::tools
