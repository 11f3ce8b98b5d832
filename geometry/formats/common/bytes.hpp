// The content of a file, however it is stored and encoded.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include <lockstep/geometry/formats/common/source.hpp>

namespace lockstep::detail {

/// Owns a mapped file, or a buffer that grows without being copied.
class Bytes {
 public:
  Bytes() = default;
  Bytes(Bytes&& other) noexcept { swap(other); }
  Bytes& operator=(Bytes&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Bytes();

  /// The file at `path`, or standard input for "-".
  static Bytes of_file(const std::string& path, std::string_view name);

  [[nodiscard]] std::string_view view() const { return {data_, size_}; }

  /// Free space after the content of a buffer; `commit` says how much of it was filled.
  std::span<char> room();
  void commit(std::size_t count) { size_ += count; }

 private:
  void swap(Bytes& other) noexcept;

  char* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
  bool mapped_ = false;
};

/// The content of a gzip file, or nothing if `source` is not one.
std::optional<Bytes> gunzip(const Source& source);

/// `source` in UTF-8 if it is in UTF-16 or UTF-32, or is XML in a code page that it declares.
std::optional<Bytes> decode_marked(const Source& source);

/// `source` read as Windows-1252, or nothing if it is UTF-8. Only names can come out wrong, since
/// all usual code pages agree on ASCII.
std::optional<Bytes> decode_legacy(const Source& source);

}  // namespace lockstep::detail
