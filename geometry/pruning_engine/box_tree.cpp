#include <lockstep/geometry/pruning_engine/box_tree.hpp>

#include <bit>
#include <cstdint>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/sort.hpp>
#include <lockstep/geometry/pruning_engine/hilbert.hpp>

namespace lockstep::detail {
namespace {

/// The input is cut into groups of `fan_out` segments, and a group into chains.
struct Groups {
  Array<Box> boxes;
  Array<std::uint16_t> cuts;  ///< Bit k: a chain ends before segment k of the group.
};

/// The only pass over all segments of a map. A NaN makes its group's box unbounded.
template <Machine M>
Groups survey(M& machine, const Array<Segment>& segments) {
  const std::size_t count = divide_up(segments.size(), fan_out);
  const Groups groups{machine.template allocate<Box>("group boxes", count),
                      machine.template allocate<std::uint16_t>("group cuts", count)};
  machine.step({"survey groups", fan_out}, count, [=](auto& cpu) {
    const std::size_t first = cpu.id() * fan_out;
    const std::size_t size = std::min(fan_out, segments.size() - first);
    Box box;
    Point sum;
    Point last;
    unsigned cuts = 1U << size;
    for (std::size_t k = 0; k < size; ++k) {
      const auto [from, to] = cpu.read(segments, first + k);
      box = box.with(from).with(to);
      sum = {sum.x + (from.x + to.x), sum.y + (from.y + to.y)};
      cuts |= (from == last ? 0U : 1U) << k;
      last = to;
    }
    if (std::isnan(sum.x + sum.y)) box.high.x = unbounded;
    cpu.write(groups.boxes, cpu.id(), box);
    cpu.write(groups.cuts, cpu.id(), static_cast<std::uint16_t>(cuts & ~1U));
  });
  return groups;
}

template <Machine M>
Array<Range> chains_of(M& machine, const Groups& groups) {
  return collect<Range>(machine, "chains", groups.cuts.size(),
                        [cuts = groups.cuts](auto& cpu, std::size_t group, const auto& emit) {
                          const auto first = static_cast<Index>(group * fan_out);
                          Index begin = first;
                          for (unsigned rest = cpu.read(cuts, group); rest != 0; rest &= rest - 1) {
                            const Index end = first + std::countr_zero(rest);
                            emit(Range{begin, end});
                            begin = end;
                          }
                        });
}

template <class Cpu>
Box box_of(Cpu& cpu, const Array<Segment>& segments, const Groups& groups, Range chain) {
  if (chain.size() == fan_out) return cpu.read(groups.boxes, chain.begin / fan_out);
  Box box;
  for (Index i = chain.begin; i < chain.end; ++i) {
    const Segment segment = cpu.read(segments, i);
    box = box.with(segment.from).with(segment.to);
  }
  return box;
}

/// Each key is a place along the curve, with the chain's number in its `index_bits` lowest bits.
template <Machine M>
Array<std::uint64_t> hilbert_order(M& machine, const BoxTree& tree, const Groups& groups,
                                   const Array<Range>& chains, std::size_t index_bits) {
  const double scale = tree.box.unit_scale();
  const auto keys =
      tabulate(machine, {"hilbert keys", 8}, chains.size(), [=](auto& cpu, std::size_t i) {
        const Point centre = box_of(cpu, tree.segments, groups, cpu.read(chains, i)).centre();
        const auto on_lattice = [&](double offset) {
          return static_cast<std::uint32_t>(std::clamp(offset * scale, 0.0, 1.0) * 0xffffffffU);
        };
        cpu.charge();
        const std::uint64_t position = hilbert_position(on_lattice(centre.x - tree.box.low.x),
                                                        on_lattice(centre.y - tree.box.low.y));
        return position >> index_bits << index_bits | i;
      });
  sort(machine, keys);
  return keys;
}

/// Writes the nodes of one height. `child_box(cpu, i)` is the box of node or leaf i just below.
template <Machine M, class ChildBox>
void pack_level(M& machine, const BoxTree& tree, std::size_t level, const ChildBox& child_box) {
  const std::size_t first = tree.first_node(level);
  const std::size_t children = tree.node_count(level - 1);
  machine.step({"pack boxes", 4 * fan_out}, tree.node_count(level), [=](auto& cpu) {
    BoxNode node;
    for (std::size_t k = 0; k < fan_out; ++k) {
      cpu.charge();
      const std::size_t child = cpu.id() * fan_out + k;
      const Box box = child < children ? child_box(cpu, child) : Box{};
      node.left[k] = box.low.x;
      node.bottom[k] = box.low.y;
      node.right[k] = box.high.x;
      node.top[k] = box.high.y;
    }
    cpu.write(tree.nodes, first + cpu.id(), node);
  });
}

}  // namespace

template <Machine M>
std::optional<BoxTree> build_box_tree(M& machine, const Array<Segment>& segments) {
  if (segments.empty()) return std::nullopt;
  const auto phase = machine.phase("box tree");
  BoxTree tree{.segments = segments};
  const Groups groups = survey(machine, segments);
  tree.box = reduce(machine, groups.boxes, {}, Box::Union());
  const auto [low, high] = tree.box;
  if (std::max({-low.x, -low.y, high.x, high.y}) > max_coordinate) return std::nullopt;

  const Array<Range> chains = chains_of(machine, groups);
  const std::size_t index_bits = log2_up(chains.size());
  const auto order = hilbert_order(machine, tree, groups, chains, index_bits);

  tree.height = std::max<std::size_t>(divide_up(index_bits, 3), 1);
  tree.leaves = machine.template allocate<Range>("leaves", chains.size());
  tree.nodes = machine.template allocate<BoxNode>("nodes", tree.first_node(1) + tree.node_count(1));
  pack_level(machine, tree, 1, [=](auto& cpu, std::size_t leaf) {
    const std::uint64_t index_mask = (std::uint64_t{1} << index_bits) - 1;
    const Range chain = cpu.read(chains, cpu.read(order, leaf) & index_mask);
    cpu.write(tree.leaves, leaf, chain);
    return box_of(cpu, segments, groups, chain);
  });
  for (std::size_t level = 2; level <= tree.height; ++level) {
    pack_level(machine, tree, level,
               [nodes = tree.nodes, first = tree.first_node(level - 1)](auto& cpu, std::size_t i) {
                 cpu.charge(fan_out);
                 return cpu.read(nodes, first + i).box();
               });
  }
  return tree;
}

template std::optional<BoxTree> build_box_tree(Native&, const Array<Segment>&);
template std::optional<BoxTree> build_box_tree(Simulator&, const Array<Segment>&);

}  // namespace lockstep::detail
