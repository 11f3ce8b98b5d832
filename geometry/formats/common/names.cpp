#include <lockstep/geometry/formats/common/names.hpp>

#include <algorithm>
#include <cstdlib>
#include <memory>

#include <utf8proc.h>

#include <lockstep/geometry/formats/common/text.hpp>

namespace lockstep::detail {
namespace {

bool is_plain_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; });
}

utf8proc_int32_t with_plain_space(utf8proc_int32_t code, void* /*unused*/) {
  return utf8proc_category(code) == UTF8PROC_CATEGORY_ZS ? ' ' : code;
}

}  // namespace

std::string normal_name(std::string_view name) {
  if (is_plain_ascii(name)) return std::string(trim(name));
  utf8proc_uint8_t* bytes = nullptr;
  const auto size = utf8proc_map_custom(
      reinterpret_cast<const utf8proc_uint8_t*>(name.data()), std::ssize(name), &bytes,
      // NOLINTNEXTLINE(clang-analyzer-optin.core.EnumCastOutOfRange): the options are bits.
      static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_IGNORE),
      with_plain_space, nullptr);
  const std::unique_ptr<void, void (*)(void*)> owner(bytes, std::free);
  if (size < 0) return std::string(name);
  return std::string(trim({reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(size)}));
}

std::string_view NormalNames::operator()(std::string_view name) {
  if (is_plain_ascii(name)) return name;
  const auto [entry, is_new] = known_.try_emplace(name);
  if (is_new) entry->second = normal_name(name);
  return entry->second;
}

}  // namespace lockstep::detail
