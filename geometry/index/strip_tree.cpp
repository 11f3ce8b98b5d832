#include <lockstep/geometry/index/strip_tree.hpp>

#include <cmath>

namespace lockstep::detail {
namespace {

struct Bounds {
  EndBoxes ends;
  Point axis{1, 0};
  Box strip;
  LOCKSTEP_FIELDS(ends, axis, strip)
};

/// The axis is the sum of the sites: the direction of parallel lines, and the chord of an arc.
/// Points have no direction, so theirs runs from the first to the last.
template <class Cpu>
Bounds bounds_of(Cpu& cpu, const Array<PlacedSite>& sites, Range range) {
  Bounds bounds;
  if (range.empty()) return bounds;
  const Segment first = cpu.read(sites, range.begin).segment;
  const Point lead = difference(first.to, first.from);
  Point sum;
  for (Index i = range.begin; i < range.end; ++i) {
    const Segment site = cpu.read(sites, i).segment;
    const Point along = difference(site.to, site.from);
    const double sign = std::copysign(1.0, dot(along, lead));
    sum = {sum.x + sign * along.x, sum.y + sign * along.y};
    bounds.ends = bounds.ends.with(site);
  }
  if (sum == Point{}) sum = difference(cpu.read(sites, range.end - 1).segment.to, first.from);
  if (const double length = std::sqrt(dot(sum, sum)); length > 0x1p-400) {
    bounds.axis = {sum.x / length, sum.y / length};
  }
  Box strip;
  for (Index i = range.begin; i < range.end; ++i) {
    const auto [from, to] = cpu.read(sites, i).segment;
    strip = strip.with(Box::around({turned(from, bounds.axis), turned(to, bounds.axis)}));
  }
  constexpr double rounding = 0x1p-50;  // Of turning a site, and a point of the frame.
  bounds.strip = {{strip.low.x - rounding, strip.low.y - rounding},
                  {strip.high.x + rounding, strip.high.y + rounding}};
  return bounds;
}

template <Machine M>
void bound_nodes(M& machine, const StripTree& tree, std::size_t first, std::size_t count) {
  machine.step({"bound strips", 64 * fan_out + tree.sites.size() / count}, count, [=](auto& cpu) {
    const std::size_t node = first + cpu.id();
    AxisNode axes;
    BoxNode strips;
    BoxNode from;
    BoxNode to;
    for (std::size_t k = 0; k < fan_out; ++k) {
      const Range sites = cpu.read(tree.branches, node * fan_out + k).sites;
      const Bounds bounds = bounds_of(cpu, tree.sites, sites);
      axes.x[k] = bounds.axis.x;
      axes.y[k] = bounds.axis.y;
      strips.set_child(k, bounds.strip);
      from.set_child(k, bounds.ends.from);
      to.set_child(k, bounds.ends.to);
      cpu.write(tree.bands, node * fan_out + k, {.axis = bounds.axis});
    }
    cpu.write(tree.axes, node, axes);
    cpu.write(tree.strips, node, strips);
    cpu.write(tree.from_boxes, node, from);
    cpu.write(tree.to_boxes, node, to);
  });
}

}  // namespace

template <Machine M>
StripTree build_strip_tree(M& machine, const Array<Segment>& segments, const Frame& frame) {
  const auto phase = machine.phase("strip tree");
  const auto sites =
      tabulate(machine, {"placed sites", 4}, segments.size(), [=](auto& cpu, Index i) {
        const Segment site = frame.local(cpu.read(segments, i));
        return PlacedSite{reversed_if(runs_backwards(site), site), i, runs_backwards(site)};
      });
  const EndSplits splits = split_by_ends(machine, sites, EqualSites::one_stays);
  const std::size_t nodes = splits.branches.size() / fan_out;
  StripTree tree{sites,
                 splits.branches,
                 machine.template allocate<Band>("bands", splits.branches.size()),
                 machine.template allocate<AxisNode>("axes", nodes),
                 machine.template allocate<BoxNode>("strips", nodes),
                 machine.template allocate<BoxNode>("first ends", nodes),
                 machine.template allocate<BoxNode>("second ends", nodes)};
  for (std::size_t level = 0; level + 1 < splits.levels.size(); ++level) {
    const std::size_t first = splits.levels[level] / fan_out;
    bound_nodes(machine, tree, first, splits.levels[level + 1] / fan_out - first);
  }
  // A site must be at the very same distance from a point, whichever index it is found in.
  machine.step({"restore directions", 4}, sites.size(), [=](auto& cpu) {
    const auto [segment, position, is_reversed] = cpu.read(sites, cpu.id());
    if (is_reversed) cpu.write(sites, cpu.id(), {{segment.to, segment.from}, position});
  });
  find_bands(machine, sites, splits, tree.bands);
  return tree;
}

template StripTree build_strip_tree(Native&, const Array<Segment>&, const Frame&);
template StripTree build_strip_tree(Simulator&, const Array<Segment>&, const Frame&);

}  // namespace lockstep::detail
