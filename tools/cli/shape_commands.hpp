#pragma once

#include "command/command_line.hpp"

namespace lockstep::tools {

void add_shape_commands(const About& about);

}  // namespace lockstep::tools
