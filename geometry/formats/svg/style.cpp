// The part of CSS that drawing programs write: they hide a layer with a rule such as
// `.st0 { display: none }`.
#include <algorithm>
#include <map>
#include <optional>
#include <span>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/limits.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/svg/document.hpp>

namespace lockstep::detail {
namespace {

constexpr std::string_view placing_properties =
    "display visibility opacity overflow transform transform-origin transform-box translate rotate "
    "scale";
constexpr std::string_view geometry_properties = "x y width height cx cy r rx ry d";
constexpr std::string_view painting_properties =
    "color fill stroke stroke-width fill-opacity stroke-opacity clip-path mask marker marker-start "
    "marker-mid "
    "marker-end";

struct Declaration {
  std::string value;
  bool is_important = false;
};

/// By property, and only those that matter here.
using Declarations = std::map<std::string, Declaration>;

/// A selector without combinators, such as `path.thin`.
struct Compound {
  std::vector<std::string_view> parts;  ///< Each a tag, or a name with its '.' or '#'.
  bool is_child = false;                ///< Whether '>' stands before it.
};

struct Rule {
  std::vector<Compound> selector;
  std::size_t specificity = 0;
  std::size_t block = 0;  ///< The position of its declarations among all.
};

std::string without_comments(std::string_view css) {
  std::string result;
  while (true) {
    const std::size_t open = css.find("/*");
    result += css.substr(0, open);
    const std::size_t close = open == std::string_view::npos ? open : css.find("*/", open + 2);
    if (close == std::string_view::npos) return result;
    css.remove_prefix(close + 2);
  }
}

/// Removes the text up to `end` and that character, and returns the former, trimmed.
std::string_view take_until(std::string_view& text, char end) {
  const std::string_view part = take_while(text, [&](char c) { return c != end; });
  take(text, {&end, 1});
  return trim(part);
}

Declarations parse_declarations(std::string_view text) {
  Declarations declarations;
  while (!text.empty()) {
    std::string_view rest = take_until(text, ';');
    const std::string_view name = take_until(rest, ':');
    if (!is_one_of(name, placing_properties) && !is_one_of(name, painting_properties) &&
        !is_one_of(name, geometry_properties))
      continue;
    const bool is_important = contains(rest, "!");
    const std::string_view value = take_until(rest, '!');
    if (value.empty()) continue;
    Declaration& slot = declarations[lower_case(name)];
    if (is_important || !slot.is_important) slot = {std::string(value), is_important};
  }
  return declarations;
}

/// Nothing for selectors with more than tags, classes, ids, descendants and children.
std::optional<Rule> parse_selector(std::string_view text) {
  const auto is_name = [](char c) {
    return is_letter(c) || is_digit(c) || c == '-' || c == '_' ||
           static_cast<unsigned char>(c) > 127;
  };
  Rule rule;
  while (!text.empty()) {
    Compound compound{.is_child = take(text, ">")};
    skip_blanks(text);
    const bool is_universal = take(text, "*");
    while (!text.empty() && !is_blank(text.front()) && text.front() != '>') {
      const std::string_view start = text;
      rule.specificity += take(text, "#") ? 1'000'000 : take(text, ".") ? 1'000 : 1;
      if (take_while(text, is_name).empty()) return std::nullopt;
      compound.parts.push_back(start.substr(0, start.size() - text.size()));
    }
    if (compound.parts.empty() && !is_universal) return std::nullopt;
    rule.selector.push_back(std::move(compound));
    skip_blanks(text);
  }
  return rule.selector.empty() ? std::nullopt : std::optional(rule);
}

/// All simple selectors that an element meets.
std::vector<std::string> parts_of(const SvgElement& element) {
  std::vector<std::string> parts = {element.tag, std::string("#").append(element["id"])};
  for (std::string_view classes = element["class"]; !classes.empty(); skip_blanks(classes)) {
    parts.push_back(
        std::string(".").append(take_while(classes, [](char c) { return !is_blank(c); })));
  }
  std::sort(parts.begin(), parts.end());
  parts.erase(std::unique(parts.begin(), parts.end()), parts.end());
  return parts;
}

/// What stands in `path("…")`. Any other value but "none" is left for the reader of paths to
/// refuse.
std::string path_data(std::string_view value) {
  if (is_one_of(value, "none")) return "";
  if (!take(value, "path(") || !value.ends_with(')')) return std::string(value);
  value = trim(value.substr(0, value.size() - 1));
  return std::string(value.size() < 2 ? value : trim(value.substr(1, value.size() - 2)));
}

class StyleSheet {
 public:
  StyleSheet(const Source& source, std::string_view css, ShapeBuilder& builder)
      : source_(source), builder_(builder), css_(without_comments(css)) {
    for (std::string_view rest = trim(css_); !rest.empty(); skip_blanks(rest)) {
      const std::string_view prelude =
          take_while(rest, [](char c) { return c != '{' && c != ';'; });
      if (take(rest, ";") || !take(rest, "{")) continue;
      int depth = 1;
      const std::string_view block = take_while(rest, [&](char c) {
        depth += c == '{' ? 1 : c == '}' ? -1 : 0;
        return depth > 0;
      });
      take(rest, "}");
      add_rules(trim(prelude), block);
    }
  }

  /// Elements must come in the order of the file.
  void apply(SvgElement& element) {
    Declarations winners;
    const auto cascade = [&](const Declarations& declarations) {
      for (const auto& [name, declaration] : declarations) {
        spend(declaration.value.size());
        Declaration& winner = winners[name];
        if (declaration.is_important || !winner.is_important) winner = declaration;
      }
    };
    if (!rules_.empty()) {
      for (const Rule* rule : rules_for(element)) cascade(blocks_[rule->block]);
    }
    cascade(parse_declarations(without_comments(element["style"])));
    for (auto& [name, winner] : winners) {
      if (name == "d") winner.value = path_data(winner.value);
      if (takes_effect(element, name, winner.value)) {
        element.attributes.emplace_back(name, std::move(winner.value));
      }
    }
  }

 private:
  struct Ancestor {
    const SvgElement* element;
    std::vector<std::string> parts;
  };

  bool takes_effect(const SvgElement& element, std::string_view name, std::string_view value) {
    const bool is_box = is_one_of(name, "x y width height");
    // Browsers differ on the box of these, and the root's does not change its user units.
    const bool is_viewport = element.parent != nullptr && is_one_of(element.tag, "svg use symbol");
    if ((is_box && is_viewport) || (is_one_of(name, "translate rotate scale") && value != "none")) {
      builder_.warn(fmt::format("the CSS property {} of <{}> is not applied", name, element.tag));
    }
    return !is_box || element.tag == "rect";
  }

  void add_rules(std::string_view selectors, std::string_view block) {
    const auto skip = [&](std::string_view selector) {
      builder_.warn(fmt::format(
          "the CSS selector {} is not applied, so what it hides or moves is measured as it was",
          quote(selector)));
    };
    if (selectors.starts_with('@')) {
      std::string inner(block);
      std::ranges::replace_if(
          inner, [](char c) { return c == '{' || c == '}'; }, ';');
      if (!parse_declarations(inner).empty()) skip(selectors);
      return;
    }
    blocks_.push_back(parse_declarations(block));
    while (!selectors.empty() && !blocks_.back().empty()) {
      const std::string_view selector = take_until(selectors, ',');
      std::optional<Rule> rule = parse_selector(selector);
      if (!rule) {
        skip(selector);
        continue;
      }
      rule->block = blocks_.size() - 1;
      const auto& parts = rule->selector.back().parts;
      const std::string_view key = parts.empty() ? "*" : parts.back();
      rules_[key].push_back(*std::move(rule));
    }
  }

  /// In the order in which they override each other.
  std::vector<const Rule*> rules_for(const SvgElement& element) {
    while (!path_.empty() && path_.back().element != element.parent) path_.pop_back();
    path_.push_back({&element, parts_of(element)});
    std::vector<const Rule*> found;
    const auto try_rules = [&](std::string_view key) {
      const auto rules = rules_.find(key);
      if (rules == rules_.end()) return;
      for (const Rule& rule : rules->second) {
        if (matches(rule.selector, path_.size() - 1)) found.push_back(&rule);
      }
    };
    try_rules("*");
    for (const std::string& part : path_.back().parts) try_rules(part);
    std::sort(found.begin(), found.end(), [](const Rule* a, const Rule* b) {
      return std::pair(a->specificity, a->block) < std::pair(b->specificity, b->block);
    });
    return found;
  }

  /// Rules times elements is quadratic, so the work has a limit of its own.
  void spend(std::size_t steps) {
    steps_ += steps;
    if (steps_ <= max_style_steps) return;
    source_.fail(
        fmt::format("the CSS takes more than the limit of {} steps to apply", max_style_steps));
  }

  bool matches(std::span<const Compound> selector, std::size_t depth) {
    const Compound& last = selector.back();
    spend(last.parts.size() + 1);
    const std::vector<std::string>& parts = path_[depth].parts;
    for (const std::string_view part : last.parts) {
      if (!std::binary_search(parts.begin(), parts.end(), part)) return false;
    }
    if (selector.size() == 1) return true;
    while (depth-- > 0) {
      if (matches(selector.first(selector.size() - 1), depth)) return true;
      if (last.is_child) break;
    }
    return false;
  }

  const Source& source_;
  ShapeBuilder& builder_;
  const std::string css_;
  std::vector<Declarations> blocks_;
  /// By the last part of their selector, so that an element meets few rules that do not match.
  std::map<std::string_view, std::vector<Rule>> rules_;
  std::vector<Ancestor> path_;
  std::size_t steps_ = 0;
};

}  // namespace

void apply_styles(SvgDocument& document, const Source& source, ShapeBuilder& builder) {
  std::string css;
  for (const SvgElement& element : document) css += element.text;
  if (contains(css, "@import") || contains(source.text.substr(0, 4096), "<?xml-stylesheet")) {
    builder.warn("external style sheets are not read");
  }
  StyleSheet sheet(source, css, builder);
  for (SvgElement& element : document) sheet.apply(element);
}

}  // namespace lockstep::detail
