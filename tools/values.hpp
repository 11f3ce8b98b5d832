// What a user gives with --values: numbers, or any other text, from the argument or from a file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <string>
#include <string_view>
#include <vector>

namespace lockstep::tools {

/// Numbers stand apart by blanks, commas, semicolons or line ends, and `#` begins a comment. Items
/// of several numbers, such as edges, are "0 1, 1 2", or one on each line, or all in one flat list.
/// What does not fit throws `std::invalid_argument`, with the name, the place and the cause.
class Values {
 public:
  static constexpr std::size_t most_bytes = std::size_t{64} << 20U;
  /// Together these keep every sum within 64 bits.
  static constexpr std::size_t most_numbers = std::size_t{1} << 22U;
  static constexpr std::int64_t largest = 1'000'000'000'000;

  Values(std::string name, std::string text);
  /// The file of that name if there is one, standard input for "-", and else the argument itself.
  static Values of_argument(const std::string& argument);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::string& text() const { return text_; }
  /// False for a table that is more than a plain list of numbers.
  [[nodiscard]] bool starts_with_number() const;

  /// All items one after another. There is at least one, and each has `width` numbers.
  [[nodiscard]] std::vector<std::int64_t> integers(std::size_t width = 1,
                                                   std::int64_t least = -largest,
                                                   std::int64_t most = largest) const;
  [[nodiscard]] std::vector<double> numbers(std::size_t width = 1) const;
  /// How many numbers the first item has, and 0 if all stand in one flat list.
  [[nodiscard]] std::size_t width() const;
  [[nodiscard]] std::size_t items() const { return words().item_ends.size(); }

  [[noreturn]] void refuse(std::string_view cause) const;
  /// For a fault of the number at this position among all.
  [[noreturn]] void refuse_at(std::size_t position, std::string_view cause) const;

 private:
  struct Words {
    std::vector<std::string_view> all;
    std::vector<std::size_t> item_ends;
  };

  [[nodiscard]] bool is_plain_list() const;
  [[nodiscard]] Words words() const;
  [[nodiscard]] std::vector<std::string_view> words_in_items(std::size_t width) const;
  [[noreturn]] void refuse_word(std::string_view word, std::string_view cause) const;

  std::string name_;
  std::string text_;
  std::string plain_;  // The same with only what counts, which leaves each word in its place.
  std::size_t table_columns_ = 0;   // 0 unless the text is a table.
  std::exception_ptr table_fault_;  // It waits until numbers are asked for, as other text is valid.
};

}  // namespace lockstep::tools
