#include <lockstep/pram/trace_records/excerpt.hpp>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <vector>

#include <lockstep/pram/trace.hpp>

namespace lockstep {

std::string read_source_file(const std::string& path) {
  constexpr std::uintmax_t most_bytes = 1U << 20U;
  std::error_code error;  // Anything but a regular file has no size.
  if (std::filesystem::file_size(path, error) > most_bytes || error) return {};
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

detail::Excerpt detail::excerpt_around(std::string_view file, std::size_t line) {
  constexpr std::size_t most_before = 12;
  constexpr std::size_t most_after = 20;
  constexpr std::size_t most_bytes = 8192;
  std::vector<std::size_t> starts;
  for (std::size_t at = 0; at < file.size(); at = std::min(file.find('\n', at), file.size()) + 1) {
    starts.push_back(at);
  }
  if (line == 0 || line > starts.size()) return {};
  const auto is_outermost = [&](std::size_t i) {
    return std::string_view(" \t\r\n").find(file[starts[i]]) == std::string_view::npos;
  };
  std::size_t first = line - 1;
  while (first > 0 && line - first <= most_before && !is_outermost(first)) --first;
  std::size_t last = line - 1;
  while (last + 1 < starts.size() && last + 1 < line + most_after) {
    if (is_outermost(++last)) break;
  }
  const std::size_t end = last + 1 < starts.size() ? starts[last + 1] : file.size();
  return {first + 1, file.substr(starts[first], std::min(end - starts[first], most_bytes))};
}

}  // namespace lockstep
