// Names that look the same and differ in their bytes.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>

namespace lockstep::detail {

/// In Unicode's composed form and trimmed, with blanks for other spaces and without those of no
/// width.
std::string normal_name(std::string_view name);

/// `normal_name` for texts that outlive this, which in turn must outlive its results.
class NormalNames {
 public:
  std::string_view operator()(std::string_view name);

 private:
  std::unordered_map<std::string_view, std::string> known_;
};

}  // namespace lockstep::detail
