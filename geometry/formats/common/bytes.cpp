#include <lockstep/geometry/formats/common/bytes.hpp>

#include <fcntl.h>
#include <iconv.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>
#include <utility>

#include <fmt/core.h>
#define ZLIB_CONST
#include <simdjson.h>
#include <zlib.h>

#include <lockstep/geometry/formats/common/limits.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/pram/interruption.hpp>

namespace lockstep::detail {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t chunk = std::size_t{1} << 20U;
constexpr std::string_view gzip_mark = "\x1F\x8B";
constexpr std::string_view too_large = "the file is larger than the limit of 16 GiB";

template <class Action>
struct AtExit {
  explicit AtExit(Action action) : action(action) {}
  AtExit(const AtExit&) = delete;
  ~AtExit() { action(); }
  Action action;
};

[[noreturn]] void fail_to(const Source& source, std::string_view verb) {
  source.fail(fmt::format("cannot {} the file: {}", verb, std::strerror(errno)));
}

/// Each `unit` bytes that are not valid in the encoding become U+FFFD.
Bytes convert(const Source& source, const std::string& encoding, std::size_t unit) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    source.fail(fmt::format("the encoding {} is unknown; save the file as UTF-8", quote(encoding)));
  }
  const AtExit closer([&] { iconv_close(converter); });
  Bytes result;
  char* in = const_cast<char*>(source.text.data());  // iconv does not write to it.
  std::size_t in_left = source.text.size();
  while (in_left > 0) {
    const std::span<char> room = result.room();
    constexpr std::string_view replacement = "\xEF\xBF\xBD";
    char* out = room.data();
    std::size_t out_left = room.size() - replacement.size();
    const std::size_t status = iconv(converter, &in, &in_left, &out, &out_left);
    if (status == static_cast<std::size_t>(-1) && errno != E2BIG) {
      out = std::copy(replacement.begin(), replacement.end(), out);
      in += std::min(unit, in_left);
      in_left -= std::min(unit, in_left);
    }
    result.commit(static_cast<std::size_t>(out - room.data()));
  }
  return result;
}

std::string_view declared_encoding(std::string_view text) {
  skip_blanks(text);
  if (!text.starts_with("<?xml")) return {};
  text = text.substr(0, text.find('>'));
  text.remove_prefix(std::min(text.find("encoding"), text.size()));
  take_while(text, [](char c) { return c != '"' && c != '\''; });
  text.remove_prefix(text.empty() ? 0 : 1);
  return take_while(text, [](char c) {
    return is_letter(c) || is_digit(c) || contains("-_", {&c, 1});
  });
}

bool is_utf8(std::string_view text) { return simdjson::validate_utf8(text); }

}  // namespace

Bytes::~Bytes() {
  if (mapped_) {
    munmap(data_, size_);
  } else {
    std::free(data_);
  }
}

void Bytes::swap(Bytes& other) noexcept {
  std::swap(data_, other.data_);
  std::swap(size_, other.size_);
  std::swap(capacity_, other.capacity_);
  std::swap(mapped_, other.mapped_);
}

std::span<char> Bytes::room() {
  poll_interruption();
  constexpr std::size_t least = 4096;
  if (capacity_ - size_ < least) {
    const std::size_t capacity = capacity_ + capacity_ / 4 + 4 * least;
    void* grown = std::realloc(data_, capacity);
    if (grown == nullptr) throw std::bad_alloc();
    data_ = static_cast<char*>(grown);
    capacity_ = capacity;
  }
  return {data_ + size_, std::min(capacity_ - size_, chunk)};
}

Bytes Bytes::of_file(const std::string& path, std::string_view name) {
  const Source source{name, {}};
  const bool is_stream = path == "-";
  const int file = is_stream ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) fail_to(source, "open");
  const AtExit closer([&] { close(file); });
  struct stat status {};
  if (fstat(file, &status) != 0) fail_to(source, "read");

  Bytes bytes;
  const auto size = static_cast<std::size_t>(status.st_size);
  if (size > max_bytes) source.fail(too_large);
  if (!is_stream && S_ISREG(status.st_mode) && size >= chunk) {
    void* mapping = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file, 0);
    if (mapping == MAP_FAILED && errno == ENOMEM) throw std::bad_alloc();
    if (mapping != MAP_FAILED) {
      bytes.data_ = static_cast<char*>(mapping);
      bytes.size_ = size;
      bytes.mapped_ = true;
      return bytes;
    }
  }
  while (true) {
    const std::span<char> room = bytes.room();
    const ssize_t count = read(file, room.data(), room.size());
    if (count == 0) return bytes;
    if (count < 0 && errno != EINTR) fail_to(source, "read");
    bytes.commit(static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
    if (bytes.size_ > max_bytes) source.fail(too_large);
    if (S_ISCHR(status.st_mode) && isatty(file) == 0) source.fail("this is a device, not a file");
  }
}

std::optional<Bytes> gunzip(const Source& source) {
  std::string_view rest = source.text;
  if (!rest.starts_with(gzip_mark)) return std::nullopt;
  z_stream stream{};
  constexpr int gzip_window = 16 + MAX_WBITS;
  if (inflateInit2(&stream, gzip_window) != Z_OK) throw std::bad_alloc();
  const AtExit ender([&] { inflateEnd(&stream); });
  Bytes result;
  while (true) {
    const std::span<char> room = result.room();
    const std::size_t offered = std::min(rest.size(), chunk);
    stream.next_in = reinterpret_cast<const Bytef*>(rest.data());
    stream.avail_in = static_cast<uInt>(offered);
    stream.next_out = reinterpret_cast<Bytef*>(room.data());
    stream.avail_out = static_cast<uInt>(room.size());
    const int status = inflate(&stream, Z_NO_FLUSH);
    rest.remove_prefix(offered - stream.avail_in);
    result.commit(room.size() - stream.avail_out);
    const std::size_t used = source.text.size() - rest.size();
    if (expands_too_much(used, result.view().size())) source.fail(expansion_refusal);
    if (status == Z_STREAM_END) {
      // Concatenated gzip files are one; some tools pad the last with zeros.
      take_while(rest, [](char c) { return c == 0; });
      if (rest.empty()) return result;
      inflateReset(&stream);
    } else if (status != Z_OK) {
      source.fail(fmt::format("the gzip data is damaged at byte {}: {}", used,
                              stream.msg != nullptr ? stream.msg : "it ends too soon"));
    }
  }
}

std::optional<Bytes> decode_marked(const Source& source) {
  const std::string_view text = source.text;
  if (text.starts_with("\xFF\xFE\0\0"sv) || text.starts_with("\0\0\xFE\xFF"sv)) {
    return convert(source, "UTF-32", 4);
  }
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) {
    return convert(source, "UTF-16", 2);
  }
  // Without a mark, UTF-16 shows in ASCII characters that alternate with zeros.
  const auto is_wide = [&](std::size_t at) {
    return text[at] >= '\t' && text[at + 2] >= '\t' && text[1 - at] == 0 && text[3 - at] == 0;
  };
  if (text.size() >= 4 && is_wide(0)) return convert(source, "UTF-16LE", 2);
  if (text.size() >= 4 && is_wide(1)) return convert(source, "UTF-16BE", 2);

  // Editors change the encoding and keep the declaration, so valid UTF-8 is taken as such.
  const std::string encoding = lower_case(declared_encoding(text));
  if (encoding.empty() || encoding.starts_with("utf") || is_utf8(text)) return std::nullopt;
  return convert(source, encoding, 1);
}

std::optional<Bytes> decode_legacy(const Source& source) {
  if (is_utf8(source.text)) return std::nullopt;
  return convert(source, "WINDOWS-1252", 1);
}

}  // namespace lockstep::detail
