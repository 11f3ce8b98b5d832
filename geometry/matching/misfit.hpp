// How badly one motion fits, and how that changes nearby. One task measures a few samples, and the
// whole machine many.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include <lockstep/algorithms/selection.hpp>
#include <lockstep/geometry/index/site_search.hpp>
#include <lockstep/geometry/matching/motions.hpp>
#include <lockstep/pram/interruption.hpp>

namespace lockstep::detail {

/// The samples of one set, and the other set, from which they are measured.
struct FitSide {
  Array<Point> points;
  BoxTree other;
  std::size_t kept = 0;  ///< So many of the nearest count.
};

/// From a to b, and unless it is directed from b to a. Both sides count equally.
struct FitScene {
  std::array<FitSide, 2> sides;
  std::size_t side_count = 1;
  /// For each search. An early heat makes do with the nearest site that it finds soon.
  Effort effort = endless_effort;
  double finest = 0;  ///< A squared distance that is as good as none.
};

/// A point of a, and its partner on b.
struct Contact {
  Point arm;     ///< From the image of a's origin to the point.
  Point offset;  ///< From the partner to the point.
  Point across;  ///< The normal of the segment along which one of them slides, or 0 at a vertex.
  Index site = no_index;
  LOCKSTEP_FIELDS(arm, offset, across, site)

  [[nodiscard]] double squared() const { return dot(offset, offset); }
};

/// The search begins at `hint`, unless that is `no_index`.
template <class Cpu>
Contact contact_of(Cpu& cpu, const FitScene& scene, std::size_t side, std::size_t sample,
                   const Pose& pose, Index hint) {
  const bool is_of_a = side == 0;
  const Point own = cpu.read(scene.sides[side].points, sample);
  const Point arm = is_of_a ? pose.turned(own) : difference(own, pose.shift);
  const Point point =
      is_of_a ? Point{arm.x + pose.shift.x, arm.y + pose.shift.y} : pose.turned_back(arm);
  const StripTree no_strips;
  SiteSearch search(cpu, scene.sides[side].other, no_strips, Frame());
  search.allow(scene.effort);
  const Index first = hint == no_index ? 0 : hint;
  NearSite found{search.squared_to(first, point), first};
  search.improve(found, point, 0);
  const Segment site = search.site(found.site);
  const Point offset = offset_from(site, point);
  const Point along = difference(site.to, site.from);
  const double projected = dot(difference(point, site.from), along);
  const double length = projected > 0 && projected < dot(along, along) ? length_of(site) : 0;
  const Point across = length > 0x1p-400 ? Point{-along.y / length, along.x / length} : Point{};
  if (is_of_a) return {arm, offset, across, found.site};
  const Point back = pose.turned({-offset.x, -offset.y});
  return {{arm.x + back.x, arm.y + back.y},
          back,
          pose.turned({across.x / pose.scale, across.y / pose.scale}),
          found.site};
}

using MotionMatrix = std::array<MotionVector, 4>;

/// Weighted sums over the kept contacts, for the mean of some power of their distances.
struct Misfit {
  double value = 0;  ///< That mean, as the square of a length.
  double top = 0;    ///< The greatest squared distance that is kept.
  /// What the trimmed contacts would add, if they counted by the logarithm of their distance.
  double tail = 0;
  double weight = 0;
  double squared_arms = 0;
  MotionVector slope{};
  MotionMatrix curvature{};  ///< Gauss and Newton's.
  LOCKSTEP_FIELDS(value, top, tail, weight, squared_arms, slope, curvature)

  friend Misfit operator+(Misfit sum, const Misfit& more) {
    sum.value += more.value;
    sum.tail += more.tail;
    sum.weight += more.weight;
    sum.squared_arms += more.squared_arms;
    for (std::size_t i = 0; i < 4; ++i) {
      sum.slope[i] += more.slope[i];
      for (std::size_t j = 0; j < 4; ++j) sum.curvature[i][j] += more.curvature[i][j];
    }
    return sum;
  }
};

/// A sample's place in the order by distance, in which no two tie.
struct Remoteness {
  double squared = 0;
  Index sample = 0;
  LOCKSTEP_FIELDS(squared, sample)

  friend bool operator<(const Remoteness& a, const Remoteness& b) {
    return a.squared < b.squared || (a.squared == b.squared && a.sample < b.sample);
  }
};

/// For each side, the farthest sample that counts.
using Cuts = std::array<Remoteness, 2>;

/// Turns contacts into a `Misfit`, once it is known where each side is cut off.
class MisfitRule {
 public:
  MisfitRule(const FitScene& scene, const Cuts& cuts, double power)
      : cuts_(cuts),
        top_(std::max(cuts[0], cuts[1]).squared),
        finest_(scene.finest),
        power_(power) {
    for (std::size_t side = 0; side < scene.side_count; ++side)
      shares_[side] = 1 / static_cast<double>(scene.side_count * scene.sides[side].kept);
  }

  void add(Misfit& sum, std::size_t side, Index sample, const Contact& contact) const {
    const double squared = contact.squared();
    if (cuts_[side] < Remoteness{squared, sample}) {
      const double cut = cuts_[side].squared + finest_;
      sum.tail += shares_[side] * cut * (1 + std::log(squared + finest_) - std::log(cut));
      return;
    }
    const double weight = shares_[side] * emphasis(squared);
    sum.value += weight * squared;
    sum.weight += weight;
    sum.squared_arms += weight * dot(contact.arm, contact.arm);
    const auto pull = [&](Point direction, double stiffness) {
      const MotionVector rate = {direction.x, direction.y, cross(contact.arm, direction),
                                 dot(contact.arm, direction)};
      for (std::size_t i = 0; i < 4; ++i) {
        sum.slope[i] += weight * dot(contact.offset, direction) * rate[i];
        for (std::size_t j = 0; j < 4; ++j)
          sum.curvature[i][j] += weight * stiffness * rate[i] * rate[j];
      }
    };
    if (contact.across != Point{}) return pull(contact.across, power_ - 1);
    const double length = std::sqrt(squared);
    const Point away = length > 0x1p-400
                           ? Point{contact.offset.x / length, contact.offset.y / length}
                           : Point{1, 0};
    pull(away, power_ - 1);
    pull({-away.y, away.x}, 1);
  }

  [[nodiscard]] Misfit finished(Misfit sum) const {
    if (power_ > 2 && top_ > 0) sum.value = top_ * std::pow(sum.value / top_, 2 / power_);
    sum.top = top_;
    return sum;
  }

 private:
  [[nodiscard]] double emphasis(double squared) const {
    return power_ > 2 && top_ > 0 ? std::pow(squared / top_, power_ / 2 - 1) : 1;
  }

  Cuts cuts_;
  std::array<double, 2> shares_{};
  double top_;
  double finest_;
  double power_;
};

inline constexpr std::size_t most_in_a_task = 64;

/// For at most `most_in_a_task` samples a side. Each search begins where the last one ended.
template <class Cpu>
class TaskMeasure {
 public:
  TaskMeasure(Cpu& cpu, const FitScene& scene) : cpu_(cpu), scene_(scene) {}

  Misfit operator()(const MotionVector& motion, double power) {
    poll_interruption();
    const Pose pose(motion);
    Cuts cuts;
    for (std::size_t side = 0; side < scene_.side_count; ++side) cuts[side] = cut_of(side, pose);
    const MisfitRule rule(scene_, cuts, power);
    Misfit sum;
    for (std::size_t side = 0; side < scene_.side_count; ++side) {
      for (Index i = 0; i < scene_.sides[side].points.size(); ++i) {
        cpu_.charge();
        rule.add(sum, side, i, contacts_[side][i]);
      }
    }
    return rule.finished(sum);
  }

 private:
  /// Renews the contacts, and inserts each into the list of the farthest.
  Remoteness cut_of(std::size_t side, const Pose& pose) {
    const std::size_t count = scene_.sides[side].points.size();
    const std::size_t trimmed = count - scene_.sides[side].kept;
    std::array<Remoteness, most_in_a_task> farthest;
    for (Index i = 0; i < count; ++i) {
      Contact& contact = contacts_[side][i];
      contact = contact_of(cpu_, scene_, side, i, pose, contact.site);
      farthest[trimmed] = std::max(farthest[trimmed], {contact.squared(), i});
      for (std::size_t k = trimmed; k > 0 && farthest[k - 1] < farthest[k]; --k) {
        cpu_.charge();
        std::swap(farthest[k], farthest[k - 1]);
      }
    }
    return farthest[trimmed];
  }

  Cpu& cpu_;
  const FitScene& scene_;
  std::array<std::array<Contact, most_in_a_task>, 2> contacts_;
};

/// The same for any number of samples, with a task for each.
template <Machine M>
class MachineMeasure {
 public:
  MachineMeasure(M& machine, const FitScene& scene) : machine_(machine), scene_(scene) {}

  Misfit operator()(const MotionVector& motion, double power) {
    Cuts cuts;
    for (std::size_t side = 0; side < scene_.side_count; ++side)
      cuts[side] = cut_of(side, Pose(motion));
    const MisfitRule rule(scene_, cuts, power);
    Misfit sum;
    for (std::size_t side = 0; side < scene_.side_count; ++side) sum = sum + sum_of(side, rule);
    return rule.finished(sum);
  }

 private:
  Remoteness cut_of(std::size_t side, const Pose& pose) {
    const std::size_t count = scene_.sides[side].points.size();
    const bool is_first = contacts_[side].empty();
    if (is_first) contacts_[side] = allocate<Contact>(machine_, "contacts", count);
    const auto squares =
        tabulate(machine_, {"find contacts", 64}, count,
                 [=, scene = scene_, contacts = contacts_[side]](auto& cpu, Index i) {
                   const Index hint = is_first ? no_index : cpu.read(contacts, i).site;
                   const Contact contact = contact_of(cpu, scene, side, i, pose, hint);
                   cpu.write(contacts, i, contact);
                   return Remoteness{contact.squared(), i};
                 });
    const std::size_t kept = scene_.sides[side].kept;
    return kept < count ? select_kth(machine_, squares, kept - 1)
                        : reduce(machine_, squares, {}, Maximum());
  }

  /// In blocks of a fixed length, so that every machine rounds alike.
  Misfit sum_of(std::size_t side, const MisfitRule& rule) {
    constexpr std::size_t length = 64;
    const Array<Contact> contacts = contacts_[side];
    const auto sum_block = [=](auto& cpu, std::size_t block) {
      Misfit sum;
      for (std::size_t i = block * length; i < std::min((block + 1) * length, contacts.size()); ++i)
        rule.add(sum, side, static_cast<Index>(i), cpu.read(contacts, i));
      return sum;
    };
    const std::size_t blocks = divide_up(contacts.size(), length);
    return combine_pairs(machine_,
                         tabulate(machine_, {"sum contacts", 16 * length}, blocks, sum_block),
                         std::plus<>());
  }

  M& machine_;
  const FitScene& scene_;
  std::array<Array<Contact>, 2> contacts_;
};

}  // namespace lockstep::detail
