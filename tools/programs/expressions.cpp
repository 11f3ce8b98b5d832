// Tree contraction, on expressions whose values wrap around at 64 bits.
#include <charconv>
#include <cstdint>
#include <string>
#include <vector>

#include <fmt/core.h>

#include <lockstep/algorithms/tree_contraction.hpp>

#include "command/random.hpp"
#include "programs/program.hpp"

namespace lockstep::tools {
namespace {

/// Children stand before their parent, so the root is last.
using Expression = std::vector<ExpressionNode<std::uint64_t>>;
constexpr std::string_view signs = " +-*";

/// Builds an expression from its postfix form.
struct Postfix {
  Expression nodes;
  std::vector<Index> operands;

  void add(Operator operation, std::uint64_t value = 0) {
    ExpressionNode<std::uint64_t> node{.operation = operation, .value = value};
    for (Index* child : {&node.right, &node.left}) {
      if (operation == Operator::leaf) break;
      *child = operands.back();
      operands.pop_back();
    }
    operands.push_back(static_cast<Index>(nodes.size()));
    nodes.push_back(node);
  }
};

Operator operator_of(char sign) { return static_cast<Operator>(signs.find(sign)); }

/// Dijkstra's shunting yard, which needs no recursion however deep the parentheses.
Expression parse(const Values& values) {
  const std::string& text = values.text();
  Postfix postfix;
  std::string waiting;
  const auto apply_while = [&](std::string_view stronger) {
    for (; !waiting.empty() && stronger.find(waiting.back()) != stronger.npos; waiting.pop_back()) {
      postfix.add(operator_of(waiting.back()));
    }
  };
  bool needs_operand = true;
  for (std::size_t at = 0; (at = text.find_first_not_of(" \t\r\n", at)) != text.npos; ++at) {
    const char c = text[at];
    std::int64_t number = 0;
    const auto [end, error] = std::from_chars(&text[at], text.data() + text.size(), number);
    if (needs_operand && c == '(') {
      waiting += c;
    } else if (needs_operand && error == std::errc()) {
      postfix.add(Operator::leaf, static_cast<std::uint64_t>(number));
      at = static_cast<std::size_t>(end - text.data()) - 1;
      needs_operand = false;
    } else if (!needs_operand && signs.find(c) != signs.npos) {
      apply_while(c == '*' ? "*" : signs);
      waiting += c;
      needs_operand = true;
    } else if (!needs_operand && c == ')' && waiting.rfind('(') != waiting.npos) {
      apply_while(signs);
      waiting.pop_back();
    } else {
      values.refuse(fmt::format(
          "character {}: {} is due", at + 1,
          needs_operand ? "a whole number of 64 bits or (" : "+, -, * or the ) of an open ("));
    }
    if (postfix.nodes.size() > Values::most_numbers) values.refuse("the expression is too long");
  }
  if (needs_operand) values.refuse("the expression ends where a number is due");
  apply_while(signs);
  if (!waiting.empty()) values.refuse("a ( is never closed");
  return postfix.nodes;
}

/// With n leaves.
Expression make_expression(const Input& input) {
  if (!input.given.empty()) return parse(input.given[0]);
  Random random(input.seed);
  Postfix postfix;
  const auto join = [&] { postfix.add(static_cast<Operator>(1 + random.below(3))); };
  for (std::size_t leaves = 1; leaves <= input.n; ++leaves) {
    postfix.add(Operator::leaf, 1 + random.below(9));
    for (std::size_t joins = 0; postfix.operands.size() > 1; ++joins) {
      const bool waits = input.family == "random"     ? random.below(2) == 0
                         : input.family == "balanced" ? (leaves >> joins) % 2 == 1
                                                      : input.family == "right-chain";
      if (waits && leaves < input.n) break;
      join();
    }
  }
  return postfix.nodes;
}

std::uint64_t sequential_value(const Expression& nodes) {
  std::vector<std::uint64_t> values;
  values.reserve(nodes.size());
  for (const auto& [operation, left, right, value] : nodes) {
    values.push_back(operation == Operator::leaf    ? value
                     : operation == Operator::plus  ? values[left] + values[right]
                     : operation == Operator::minus ? values[left] - values[right]
                                                    : values[left] * values[right]);
  }
  return values.back();
}

std::string text_of(const Expression& nodes) {
  std::vector<std::string> texts;
  for (const auto& [operation, left, right, value] : nodes) {
    const char sign = signs[static_cast<std::size_t>(operation)];
    texts.push_back(operation == Operator::leaf
                        ? std::to_string(value)
                        : fmt::format("({} {} {})", texts[left], sign, texts[right]));
  }
  return texts.back();
}

const auto run = [](auto& machine, const Input& input) {
  const Expression nodes = make_expression(input);
  const auto loaded = machine.load("nodes", nodes);
  const Stopwatch watch;
  const std::uint64_t value =
      evaluate_expression(machine, loaded, static_cast<Index>(nodes.size() - 1));
  const double elapsed = watch.milliseconds();
  std::string text;
  if (input.is_shown) text = input.given.empty() ? text_of(nodes) : input.given[0].text();
  return Outcome{value == sequential_value(nodes), elapsed}
      .against(input, sequential_value, nodes)
      .showing(input, text, static_cast<std::int64_t>(value));
};

const AddProgram program(
    {"tree-contraction",
     "The value of an expression with n leaves modulo 2^64, by rake",
     Claim{Model::crew, bounds::log_n, bounds::n_over_log_n, bounds::n, "", Guarantee::expected}
         .with_work(bounds::n, bounds::n),
     {"random", "balanced", "left-chain", "right-chain"},
     on_any_machine(run),
     large_n},
    {"an expression of whole numbers, such as '(3 + 4) * 5 - 6'",
     [](const Input& input) { return make_expression(input).size() / 2 + 1; }});

}  // namespace
}  // namespace lockstep::tools
