// The sequential piece of tree contraction: a processor with many nodes folds those of its block
// into their parents. That leaves little if children stand shortly before their parent, as in an
// expression that was parsed. CREW, O(n/p + log n) time, O(n) work and memory.
#pragma once

#include <algorithm>
#include <cstddef>

#include <lockstep/algorithms/detail/block_lemmas.hpp>
#include <lockstep/algorithms/detail/slices.hpp>
#include <lockstep/algorithms/expression.hpp>

namespace lockstep::detail {

template <Cell T>
struct RootedExpression {
  Array<ExpressionNode<T>> nodes;
  Index root;
};

/// A node's value as a function of one remnant's. Without a remnant it is the function's `shift`.
template <Cell T>
struct FoldedNode {
  EdgeFunction<T> function;
  Index remnant = no_index;
  LOCKSTEP_FIELDS(function, remnant)
};

/// What folding leaves: a node's operation on two remnants, or else its `FoldedNode`.
struct Remnant {
  Index node = 0;
  Index left = no_index;
  Index right = no_index;
  Index offset = 0;  ///< Of its new nodes among its block's.
  LOCKSTEP_FIELDS(node, left, right, offset)
};

template <Cell T>
struct BlockFolding {
  Array<ExpressionNode<T>> nodes;
  Blocks blocks;
  std::size_t room;  ///< For a block's remnants.
  Array<FoldedNode<T>> folded;
  Array<Remnant> remnants;

  /// Returns the end of the block's remnants, of which the root's is the last.
  template <class Cpu>
  Index fold(Cpu& cpu, std::size_t block, Index root) const {
    const proof::Loop items(cpu, short_blocks, blocks.size);
    const auto begin = static_cast<Index>(blocks.begin(block));
    const auto end = static_cast<Index>(blocks.end(block));
    auto next = static_cast<Index>(block * room);
    const auto leave = [&](const Remnant& remnant) {
      cpu.write(remnants, next, remnant);
      return next++;
    };
    for (Index v = begin; v < end; ++v) {
      proof::turn(cpu);
      const ExpressionNode<T> node = cpu.read(nodes, v);
      if (node.operation == Operator::leaf) {
        cpu.write(folded, v, {{T{0}, node.value}});
        continue;
      }
      const auto is_folded = [&](Index child) { return child - begin < v - begin; };
      const auto operand = [&](Index child) -> FoldedNode<T> {
        if (is_folded(child)) return cpu.read(folded, child);
        const ExpressionNode<T> other = cpu.read(nodes, child);
        if (other.operation == Operator::leaf) return {{T{0}, other.value}};
        return {{T{1}, T{0}}, leave({child})};
      };
      const FoldedNode<T> left = operand(node.left);
      const FoldedNode<T> right = operand(node.right);
      if (left.remnant == no_index) {
        cpu.write(folded, v,
                  {right.function.with(node.operation, left.function.shift, true), right.remnant});
      } else if (right.remnant == no_index) {
        cpu.write(folded, v,
                  {left.function.with(node.operation, right.function.shift, false), left.remnant});
      } else {
        const Index first = is_folded(node.left) ? leave({node.left}) : left.remnant;
        const Index second = is_folded(node.right) ? leave({node.right}) : right.remnant;
        cpu.write(folded, v, {{T{1}, T{0}}, leave({v, first, second})});
      }
    }
    if (begin <= root && root < end) leave({root});
    return next;
  }

  template <class Cpu, class Visit>
  void for_each_remnant(Cpu& cpu, std::size_t block, Index end, const Visit& visit) const {
    const proof::Loop items(cpu,
                            {"a block leaves at most 3 remnants for each node, and the root",
                             pass_time, "the node's operation and its two operands"},
                            room);
    for (auto i = static_cast<Index>(block * room); i < end; ++i) {
      proof::turn(cpu);
      visit(i, cpu.read(remnants, i));
    }
  }

  /// Gives each remnant its `offset`, and returns the number of the block's new nodes.
  template <class Cpu>
  std::size_t number(Cpu& cpu, std::size_t block, Index end) const {
    Index count = 0;
    for_each_remnant(cpu, block, end, [&](Index i, Remnant remnant) {
      remnant.offset = count;
      cpu.write(remnants, i, remnant);
      const bool is_linear =
          remnant.left == no_index && cpu.read(folded, remnant.node).remnant != no_index;
      count += is_linear ? 4 : 1;
    });
    return count;
  }

  template <class Cpu>
  Index new_node(Cpu& cpu, const Array<std::size_t>& starts, Index remnant) const {
    const auto start = static_cast<Index>(cpu.read(starts, remnant / room));
    return start + cpu.read(remnants, remnant).offset;
  }

  template <class Cpu>
  void write_nodes(Cpu& cpu, Index end, const Array<std::size_t>& starts,
                   const Array<ExpressionNode<T>>& out) const {
    for_each_remnant(cpu, cpu.id(), end, [&](Index i, const Remnant& remnant) {
      const Index at = new_node(cpu, starts, i);
      if (remnant.left != no_index) {
        return cpu.write(
            out, at,
            {cpu.read(nodes, remnant.node).operation, new_node(cpu, starts, remnant.left),
             new_node(cpu, starts, remnant.right)});
      }
      const auto [function, inner] = cpu.read(folded, remnant.node);
      if (inner == no_index) return cpu.write(out, at, {.value = function.shift});
      cpu.write(out, at, {Operator::plus, at + 1, at + 2});
      cpu.write(out, at + 1, {.value = function.shift});
      cpu.write(out, at + 2, {Operator::times, at + 3, new_node(cpu, starts, inner)});
      cpu.write(out, at + 3, {.value = function.scale});
    });
  }
};

/// An expression with the same value and at most half the nodes, or else the given one.
template <Machine M, Cell T>
RootedExpression<T> fold_blocks(M& machine, const Array<ExpressionNode<T>>& nodes, Index root) {
  constexpr std::size_t shortest_block = 64;
  const std::size_t n = nodes.size();
  if (n / machine.processors() < shortest_block || n > max_array_size / 8) return {nodes, root};
  const auto phase = machine.phase("fold blocks");
  const Blocks blocks(machine, n);
  const std::size_t room = 3 * std::min(blocks.size, n) + 1;
  const BlockFolding<T> folding{nodes, blocks, room,
                                allocate<FoldedNode<T>>(machine, "folded nodes", n),
                                allocate<Remnant>(machine, "remnants", blocks.count * room)};
  Array<Index> ends;
  Array<std::size_t> starts;
  {
    const proof::List tasks = few_blocks(machine, blocks);
    ends = tabulate(machine, {"fold each block", 4 * blocks.size}, blocks.count,
                    [=](auto& cpu, std::size_t block) { return folding.fold(cpu, block, root); });
    starts = slice_starts(machine, "new nodes", blocks.count, [=](auto& cpu, std::size_t block) {
      return folding.number(cpu, block, cpu.read(ends, block));
    });
  }
  const std::size_t size = machine.read(starts, blocks.count);
  if (size > n / 2) return {nodes, root};
  const auto left = allocate<ExpressionNode<T>>(machine, "remaining nodes", size);
  const proof::List tasks = few_blocks(machine, blocks);
  machine.step({"write the remnants", 1 + 4 * size / blocks.count}, blocks.count, [=](auto& cpu) {
    folding.write_nodes(cpu, cpu.read(ends, cpu.id()), starts, left);
  });
  return {left, folding.new_node(machine, starts, machine.read(ends, root / blocks.size) - 1)};
}

}  // namespace lockstep::detail
