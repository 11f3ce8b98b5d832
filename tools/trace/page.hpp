// Writes a trace as one self-contained web page. tools/viewer holds the page's source.
#pragma once

#include <iosfwd>
#include <string_view>

#include "trace/selection.hpp"

namespace lockstep::trace {

/// `title` names the trace on the page.
void write_page(std::ostream& out, std::string_view title, const Outline& outline,
                const Selection& selection);

/// The page with its style and script, and a mark where the data goes. The build generates it.
extern const std::string_view page_template;

}  // namespace lockstep::trace
