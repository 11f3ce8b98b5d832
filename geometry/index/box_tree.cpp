#include <lockstep/geometry/index/box_tree.hpp>

#include <bit>
#include <cstdint>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/radix_sort.hpp>
#include <lockstep/geometry/index/hilbert.hpp>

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
  Groups groups{machine.template allocate<Box>("group boxes", count),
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
    if (is_nan(sum.x + sum.y)) box.high.x = unbounded;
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
[[gnu::always_inline]] inline Box box_of(Cpu& cpu, const Array<Segment>& segments,
                                         const Groups& groups, Range chain) {
  if (chain.size() == fan_out) return cpu.read(groups.boxes, chain.begin / fan_out);
  Box box;
  for (Index i = chain.begin; i < chain.end; ++i)
    box = box.with(Box::around(cpu.read(segments, i)));
  return box;
}

/// A permutation, each of whose numbers is in the low bits of the key that it was sorted by.
struct Order {
  template <class Cpu>
  Index at(Cpu& cpu, std::size_t rank) const {
    return static_cast<Index>(cpu.read(keys, rank) & ((std::uint64_t{1} << index_bits) - 1));
  }

  Array<std::uint64_t> keys;
  std::size_t index_bits;
};

/// `all`, unless a few strays make that so large that the rest would share their keys. Then it is a
/// box around the smaller of two samples, since one may hold a stray.
template <Machine M, class BoxAt>
Box crowded_part(M& machine, const Box& all, std::size_t n, const BoxAt& box_at) {
  constexpr std::size_t sample = 16;
  if (n < 64 * sample) return all;
  const auto samples = tabulate(machine, "sampled boxes", 2, [=](auto& cpu, std::size_t half) {
    Box box;
    for (std::size_t k = 0; k < sample; ++k) {
      box = box.with(box_at(cpu, (4 * k + 2 * half + 1) * n / (4 * sample)).centre());
    }
    return box;
  });
  const Box first = machine.read(samples, 0);
  const Box second = machine.read(samples, 1);
  const Box& smaller = first.longer_side() < second.longer_side() ? first : second;
  const double reach = 8 * smaller.longer_side();
  if (reach == 0 || 32 * reach > all.longer_side()) return all;
  const Point centre = smaller.centre();
  return {{centre.x - reach, centre.y - reach}, {centre.x + reach, centre.y + reach}};
}

/// Orders the boxes `box_at(cpu, 0)` to `box_at(cpu, n − 1)`, which lie in `all`, by their centres.
template <Machine M, class BoxAt>
Order hilbert_order(M& machine, const Box& all, std::size_t n, const BoxAt& box_at) {
  const std::size_t index_bits = log2_up(n);
  const Box keyed = crowded_part(machine, all, n, box_at);
  const double scale = keyed.unit_scale();
  const auto keys = tabulate(machine, {"hilbert keys", 8}, n, [=](auto& cpu, std::size_t i) {
    const Point centre = box_at(cpu, i).centre();
    const auto on_lattice = [&](double offset) {
      return static_cast<std::uint32_t>(std::clamp(offset * scale, 0.0, 1.0) * 0xffffffffU);
    };
    cpu.charge();
    const std::uint64_t position =
        hilbert_position(on_lattice(centre.x - keyed.low.x), on_lattice(centre.y - keyed.low.y));
    return position >> index_bits << index_bits | i;
  });
  // Enough to tell the boxes apart even if they crowd into a thousandth of the width.
  const std::size_t place_bits = std::min(64 - index_bits, 20 + 3 * index_bits / 2);
  radix_sort(
      machine, keys, [=](std::uint64_t key) { return key >> (64 - place_bits); }, place_bits);
  return {keys, index_bits};
}

/// The chains in Hilbert order, but those of one node in the order of the input, so that a sweep
/// over a node mostly goes on from where the last chain ended.
template <Machine M>
Array<Range> leaves_of(M& machine, const Array<Range>& chains, const Order& order) {
  auto leaves = machine.template allocate<Range>("leaves", chains.size());
  machine.step({"order leaves", 4 * fan_out}, divide_up(chains.size(), fan_out), [=](auto& cpu) {
    const std::size_t first = cpu.id() * fan_out;
    const std::size_t count = std::min(fan_out, chains.size() - first);
    std::array<Index, fan_out> numbers;
    numbers.fill(no_index);
    for (std::size_t k = 0; k < count; ++k) numbers[k] = order.at(cpu, first + k);
    for (std::size_t k = 0; k < count; ++k) {
      cpu.charge(fan_out);
      Index rank = 0;
      for (const Index other : numbers) rank += other < numbers[k] ? 1 : 0;
      cpu.write(leaves, first + rank, cpu.read(chains, numbers[k]));
    }
  });
  return leaves;
}

/// For points and loose segments: a copy in Hilbert order, whose groups are the leaves.
template <Machine M>
void rearrange(M& machine, BoxTree& tree) {
  const Array<Segment> given = tree.segments;
  const std::size_t n = given.size();
  const Order order = hilbert_order(machine, tree.box, n, [=](auto& cpu, std::size_t i) {
    return Box::around(cpu.read(given, i));
  });
  tree.positions = tabulate(machine, "input positions", n,
                            [=](auto& cpu, std::size_t i) { return order.at(cpu, i); });
  tree.segments = tabulate(machine, {"rearranged", 4}, n, [=](auto& cpu, std::size_t i) {
    return cpu.read(given, order.at(cpu, i));
  });
  tree.leaves = tabulate(machine, "leaves", divide_up(n, fan_out), [=](auto&, std::size_t i) {
    return Range{static_cast<Index>(i * fan_out),
                 static_cast<Index>(std::min(n, (i + 1) * fan_out))};
  });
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
      node.set_child(k, child < children ? child_box(cpu, child) : Box{});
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
  Groups groups = survey(machine, segments);
  tree.box = reduce(machine, groups.boxes, {}, Box::Union());
  const auto [low, high] = tree.box;
  if (std::max({-low.x, -low.y, high.x, high.y}) > max_coordinate) return std::nullopt;

  const Array<Range> chains = chains_of(machine, groups);
  constexpr std::size_t shortest_mean_chain = 3;
  if (chains.size() > fan_out && chains.size() * shortest_mean_chain > segments.size()) {
    rearrange(machine, tree);
    groups = survey(machine, tree.segments);
  } else {
    const auto chain_box = [=](auto& cpu, std::size_t i) {
      return box_of(cpu, segments, groups, cpu.read(chains, i));
    };
    tree.leaves =
        leaves_of(machine, chains, hilbert_order(machine, tree.box, chains.size(), chain_box));
  }

  tree.height = std::max<std::size_t>(divide_up(log2_up(tree.leaves.size()), 3), 1);
  tree.nodes = machine.template allocate<BoxNode>("nodes", tree.first_node(1) + tree.node_count(1));
  pack_level(machine, tree, 1, [=](auto& cpu, std::size_t leaf) {
    return box_of(cpu, tree.segments, groups, cpu.read(tree.leaves, leaf));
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
