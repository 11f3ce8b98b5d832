// How a subcommand declares itself. CLI11 compiles slowly, so only command_line.cpp includes it.
#pragma once

#include <charconv>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace lockstep::tools {

enum class ExitStatus { success = 0, check_failed = 1, bad_input = 2 };

/// Stricter than CLI11, which reads "-1" as a huge number and "010" as 8.
template <class Number>
std::optional<Number> parse_number(std::string_view text) {
  Number value{};
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return stop == end && error == std::errc() ? std::optional(value) : std::nullopt;
}

/// Binds arguments to variables, which must live until the command has run. A name without dashes
/// is a positional argument: required if it is bound to one string, optional if to a list.
class Arguments {
 public:
  explicit Arguments(CLI::App& app) : app_(app) {}

  /// Options that are declared through the result stand under `heading` in the help.
  [[nodiscard]] Arguments group(const std::string& heading);

  void flag(const std::string& name, bool& value, const std::string& help);
  void text(const std::string& name, std::string& value, const std::string& help);
  /// A file that the command writes. It may not be another output, or a positional argument.
  void output_file(const std::string& name, std::string& path, const std::string& help);
  void texts(const std::string& name, std::vector<std::string>& values, const std::string& help);
  void choice(const std::string& name, std::string& value, const std::vector<std::string>& choices,
              const std::string& help);
  void integer(const std::string& name, std::uint64_t& value, std::uint64_t least,
               std::uint64_t most, const std::string& help);
  /// A finite number that is not negative.
  void length(const std::string& name, std::optional<double>& value, const std::string& help);

 private:
  CLI::App& app_;
  std::string heading_ = "Options";
};

/// Every command takes --json.
enum class Output { text, json };

/// An action reports wrong usage and bad input by throwing.
using Action = std::function<ExitStatus(Output)>;

struct Command {
  std::string name;
  std::string summary;
  std::vector<std::string> examples;
  std::function<Action(Arguments&)> declare;
};

/// A global of this type adds its command to the command line.
struct AddCommand {
  explicit AddCommand(Command command);
};

}  // namespace lockstep::tools
