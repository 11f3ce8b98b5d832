// The two kinds of JSON value that need care when written.
#pragma once

#include <string>
#include <string_view>

namespace lockstep {

/// The shortest text that reads back as `value`. JSON has no infinity or NaN, so those are strings.
std::string json_number(double value);

/// `text` in quotes, escaped so that it is also safe inside an HTML script element.
/// Bytes that are not UTF-8 become U+FFFD.
std::string json_string(std::string_view text);

}  // namespace lockstep
