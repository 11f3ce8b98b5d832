// The value of an expression by rake, after Abrahamson, Dadoun, Kirkpatrick and Przytycka, and
// Kosaraju and Delcher. Each round removes every second leaf together with its parent.
// CREW, expected O(log n) time on n / log n processors, expected O(n) work, O(n) memory. Only the
// numbering of the leaves is randomised.
#pragma once

#include <cstddef>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/detail/block_lemmas.hpp>
#include <lockstep/algorithms/detail/fold_blocks.hpp>
#include <lockstep/algorithms/optimal_list_ranking.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract contracting("tree contraction", scan_time, bounds::n);

/// From left to right. The tour enters node v at 2v, and leaves it at 2v + 1.
template <Machine M, Cell T>
Array<Index> leaves_in_order(M& machine, const Array<ExpressionNode<T>>& nodes, Index root) {
  const auto phase = machine.phase("number the leaves");
  const auto tour = allocate<Index>(machine, "tour", 2 * nodes.size());
  machine.write(tour, 2 * root + 1, no_index);
  machine.step("link the tour", nodes.size(), [=](auto& cpu) {
    const auto v = static_cast<Index>(cpu.id());
    const ExpressionNode<T> node = cpu.read(nodes, v);
    if (node.operation == Operator::leaf) return cpu.write(tour, 2 * v, 2 * v + 1);
    cpu.write(tour, 2 * v, 2 * node.left);
    cpu.write(tour, 2 * node.left + 1, 2 * node.right);
    cpu.write(tour, 2 * node.right + 1, 2 * v + 1);
  });
  const auto remaining = rank_lists_optimally(machine, tour);
  machine.step("place the tour", tour.size(), [=](auto& cpu) {
    cpu.write(tour, tour.size() - 1 - cpu.read(remaining, cpu.id()), static_cast<Index>(cpu.id()));
  });
  return collect<Index>(machine, "leaves", tour.size(), [=](auto& cpu, Index i, const auto& emit) {
    const Index stop = cpu.read(tour, i);
    if (stop % 2 == 0 && cpu.read(nodes, stop / 2).operation == Operator::leaf) emit(stop / 2);
  });
}

template <Machine M, Cell T>
T rake_expression(M& machine, const Array<ExpressionNode<T>>& nodes, Index root) {
  using Function = EdgeFunction<T>;
  const std::size_t n = nodes.size();
  const auto parents = allocate<Index>(machine, "parents", n);
  const auto sides = allocate<Index>(machine, "sides", n);
  const auto children = allocate<Index>(machine, "children", 2 * n);
  machine.show(parents, ShownAs::forest);
  machine.write(parents, root, root);
  machine.write(sides, root, 0);
  const auto functions = tabulate(machine, "edge functions", n, [=](auto& cpu, Index v) {
    const ExpressionNode<T> node = cpu.read(nodes, v);
    for (Index side = 0; side < 2 && node.operation != Operator::leaf; ++side) {
      const Index child = side == 0 ? node.left : node.right;
      cpu.write(parents, child, v);
      cpu.write(sides, child, side);
      cpu.write(children, 2 * v + side, child);
    }
    return Function{T{1}, T{0}};
  });
  const auto leaves = leaves_in_order(machine, nodes, root);

  // Leaves on one side that are no neighbours have parents that are neither equal nor adjacent.
  const auto rake = [=](auto& cpu, Index leaf, Index side) {
    const Index parent = cpu.read(parents, leaf);
    if (parent == no_index || cpu.read(sides, leaf) != side) return;
    const Index sibling = cpu.read(children, 2 * parent + 1 - side);
    const T value = cpu.read(functions, leaf)(cpu.read(nodes, leaf).value);
    const Function inner =
        cpu.read(functions, sibling).with(cpu.read(nodes, parent).operation, value, side == 0);
    const Function outer = cpu.read(functions, parent);
    cpu.write(functions, sibling, {outer.scale * inner.scale, outer(inner.shift)});
    const Index above = cpu.read(parents, parent);
    const Index place = cpu.read(sides, parent);
    cpu.write(parents, sibling, above == parent ? sibling : above);
    cpu.write(sides, sibling, place);
    if (above != parent) cpu.write(children, 2 * above + place, sibling);
    cpu.write(parents, leaf, no_index);
    cpu.write(parents, parent, no_index);
  };
  const proof::Sweep rounds(
      machine, {"at most ⌈log n⌉ rounds of rakes", bounds::log_n, "each halves the leaves"},
      log2_up(leaves.size()));
  for (std::size_t gap = 1; gap < leaves.size(); gap *= 2) {
    proof::turn(machine);
    const auto phase = machine.phase("rake");
    for (Index side = 0; side < 2; ++side) {
      machine.step({side == 0 ? "rake left leaves" : "rake right leaves", 16},
                   divide_up(leaves.size() - gap, 2 * gap),
                   [=](auto& cpu) { rake(cpu, cpu.read(leaves, (2 * cpu.id() + 1) * gap), side); });
    }
  }
  const Index last = machine.read(leaves, 0);
  const T value = machine.read(nodes, last).value;
  return machine.read(functions, last)(value);
}

}  // namespace detail

/// `nodes` must form one tree under `root`. The order of evaluation changes, so T should be an
/// exact commutative ring, as unsigned integers are.
template <Machine M, Cell T>
T evaluate_expression(M& machine, const Array<ExpressionNode<T>>& nodes, Index root) {
  const proof::Call call(machine, detail::contracting, nodes.size());
  const detail::RootedExpression<T> left = detail::fold_blocks(machine, nodes, root);
  return detail::rake_expression(machine, left.nodes, left.root);
}

}  // namespace lockstep
