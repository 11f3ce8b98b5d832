// Unfinished files, which must not outlive the process however early it ends.
#pragma once

#include <string>

namespace lockstep::tools {

/// From now on, a signal that ends the process removes this file first, if it is still there.
void register_draft(std::string path);

/// Safe in a signal handler.
void remove_drafts() noexcept;

}  // namespace lockstep::tools
