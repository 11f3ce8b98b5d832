#include <lockstep/pram/verdicts/argument.hpp>

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include <lockstep/pram/verdicts/trend.hpp>

namespace lockstep::detail {
namespace {

/// A count bears a higher bound out if it surely gains on the lower by this power of log n.
constexpr double least_gain = 0.4;
constexpr double least_steady_gain = 0.02;  // Where its ticks have grown without noise.
/// A loop attains its bound if its mean turns rise by at least this share of what the bound does.
constexpr double least_slope = 0.2;
constexpr double argument_doubt = 0.01;
/// An expected lemma is judged once for each family and size, so one mean must be this sure.
constexpr double doubt_of_mean = 1e-3;

Bound greater(const Bound& a, const Bound& b) { return outgrows(b, a) ? b : a; }

std::string place_of(const Account& account) {
  if (account.has_lemma()) return name_of_lemma(account);
  if (account.kind == ScopeKind::array) return fmt::format("array \"{}\"", account.name);
  if (account.kind == ScopeKind::phase) return fmt::format("phase \"{}\"", account.name);
  if (account.kind == ScopeKind::step && account.site.empty()) return "the control code";
  const std::string kind = account.statement                 ? account.statement->text
                           : account.kind == ScopeKind::step ? "step"
                                                             : "part";
  const std::string name = account.name.empty() ? "" : fmt::format(" \"{}\"", account.name);
  return fmt::format("{}{} ({})", kind, name, account.site);
}

/// A search, or a loop that the program has declared, is that of a function which the routine was
/// given.
bool is_own_loop(const Account& loop, const Account& call) {
  const auto file_of = [](const std::string& site) { return site.substr(0, site.rfind(':')); };
  const std::string file = file_of(loop.site);
  return file == file_of(call.statement->source) ||
         (is_of_library(file) && !file.ends_with("/search.hpp"));
}

const char* words_for(Figure figure, ScopeKind kind) {
  const bool is_step = kind == ScopeKind::step;
  switch (figure) {
    case Figure::repeats:
      return kind == ScopeKind::array ? "the copies alive at once" : "the repeats";
    case Figure::items:
      return is_step ? "the tasks for each item" : "the size for each item";
    case Figure::ticks:
      return is_step ? "the ticks of a task" : "the ticks of a turn";
    case Figure::crowding:
      return "the lack of processors";
    case Figure::limit:
      return "limit ÷ bound";
    case Figure::count:
      break;
  }
  return "count ÷ bound";
}

}  // namespace

const ByInput& counts_of(const Site& site, Resource resource) {
  return resource == Resource::time   ? site.time
         : resource == Resource::work ? site.work
                                      : site.cells;
}

/// All bounds are products in the input's n.
struct Argument::Context {
  /// What a contract leaves to each step within it.
  struct Allowance {
    const Account* call;
    Bound time;
    Bound work;
  };

  Reasoning reasoning{};
  Bound n = bounds::n;
  Bound items = bounds::n;
  Bound repeats{};
  Bound crowding{};
  Bound least_time{};             ///< Of shrinking rounds, however little each costs.
  Bound sweep{};                  ///< The turns of the sweep that the site is directly in.
  bool repeats_have_gap = false;  ///< That says nothing of memory.
  std::optional<Allowance> allowance{};
};

struct Argument::TaskCost {
  Bound all;
  Bound own_loops{};  ///< Without its ticks for each turn, and without loops within those.
};

Argument::Argument(const Claim& claim, const Runs& runs)
    : claim_(claim),
      runs_(runs),
      sites_(runs),
      processors_(order_of(claim.processors)),
      growing_(sites_.all().size()) {
  // Bounds in two sizes have no order, and neither has a run without a ledger.
  if (sites_.all().empty() || runs.inputs().front().second_size) return;
  // Sites whose names are numbered, or whose phases nest, are a loop that no figure shows.
  Context context;
  context.reasoning.is_attained.assign(runs.inputs().size(), true);
  context.reasoning.has_gap = level_of(runs.sizes(), sites_.most_in_a_run()).grows();
  for (const std::size_t child : sites_.all().front().children) descend(child, context);
}

Bound Argument::growth_of(std::size_t position, Figure figure, Reasoning& reasoning,
                          Level::Kind least) {
  const Site& site = sites_.all()[position];
  BySize figures = site.figure(figure);
  if (figure == Figure::count) {
    for (std::size_t size = 0; size < figures.size(); ++size) {
      const auto at_size = [=](const BySize& input) { return input[size]; };
      figures[size] = std::ranges::max(site.count, {}, at_size)[size];
    }
  } else if (figure != Figure::ticks && std::ranges::max(figures) <= 1) {
    return {};
  }
  const Level level = level_of(runs_.sizes(), figures);
  // Where nothing is declared, a single jump may be the first of a slow growth.
  reasoning.has_gap |= !reasoning.is_declared && level.kind != Level::flat;
  // Where sizes vary with the input, rare paths are met ever more often, and counts say even less.
  if (!reasoning.items.empty()) least = std::max(least, Level::rising);
  const bool is_steep_limit = figure == Figure::limit && outgrows(level.growth, bounds::log_n);
  if (level.kind < least && !is_steep_limit) return {};
  // The most that one turn met says little of the others, unless it is a loop of the control code.
  if (level.kind < Level::steady || figure != Figure::repeats ||
      site.account->kind == ScopeKind::task_loop)
    reasoning.is_attained.assign(reasoning.is_attained.size(), false);
  reasoning.has_gap = true;
  reasoning.has_steady_ticks |= level.kind >= Level::steady && figure == Figure::ticks;
  std::erase(figures, 0);
  const std::string& sentence = growing_[position].emplace_back(fmt::format(
      "{} for {} of {}, measured as {:.3g}", level.grows() ? level.growth.text() : "maybe log n",
      words_for(figure, site.account->kind), place_of(*site.account), fmt::join(figures, ", ")));
  reasoning.factors.insert(reasoning.factors.begin(), sentence);
  return level.growth;
}

CheckedLemma Argument::lemma_at(const Site& site) const {
  const Statement& statement = *site.account->statement;
  CheckedLemma lemma{statement.text, statement.source, site.account->site, statement.guarantee};
  for (std::size_t size = runs_.sizes().size(); size-- > 0 && lemma.family.empty();) {
    for (std::size_t input = 0; input < site.nearness.size(); ++input) {
      const Nearness& runs = site.nearness[input][size];
      const double nearness = lemma.guarantee == Guarantee::expected ? runs.mean() : runs.most;
      if (runs.runs == 0 || (!lemma.family.empty() && nearness <= lemma.nearness)) continue;
      lemma.nearness = nearness;
      lemma.family = runs_.inputs()[input].name();
    }
  }
  lemma.is_slack = 2 * lemma.nearness * bounds::log_n.at(runs_.sizes().back()) < 1;
  return lemma;
}

void Argument::judge_expectation(const Site& site, Reasoning& reasoning) {
  for (std::size_t input = 0; input < site.nearness.size(); ++input) {
    for (std::size_t size = 0; size < runs_.sizes().size(); ++size) {
      const Nearness& runs = site.nearness[input][size];
      reasoning.has_gap |= runs.mean() > 1 && size + 1 == runs_.sizes().size();
      if (runs.doubt_that_broken() >= doubt_of_mean) continue;
      breaches_.push_back(fmt::format(
          "on {} input with n = {}, {} is broken: the mean of {} seeds is {:.2f} times the limit",
          runs_.inputs()[input].name(), runs_.sizes()[size], name_of_lemma(*site.account),
          runs.runs, runs.mean()));
      return;
    }
  }
}

// Differences are free of the constant terms that hide a logarithm in a product.
void Argument::note_attainment(const Site& loop, const Bound& bound, Reasoning& reasoning) const {
  const std::vector<std::size_t>& sizes = runs_.sizes();
  const std::size_t last = sizes.size() - 1;
  const std::size_t first = sizes.size() - std::min(sizes.size(), BoundCheck::judged_sizes);
  for (std::size_t input = 0; input < loop.nearness.size(); ++input) {
    const auto slope = [&](std::size_t from, std::size_t to) {
      const Nearness& low = loop.nearness[input][from];
      const Nearness& high = loop.nearness[input][to];
      if (low.runs == 0 || high.runs == 0) return 0.0;
      return (high.counts / high.runs - low.counts / low.runs) /
             (bound.at(sizes[to]) - bound.at(sizes[from]));
    };
    const bool is_attained = bound.n_power == 0 && bound.log_power > 0 &&
                             sizes.size() >= fewest_samples && slope(first, last) >= least_slope &&
                             slope(first + 1, last - 1) > 0;
    reasoning.is_attained[input] = reasoning.is_attained[input] && is_attained;
  }
}

Bound Argument::bound_of_lemma(std::size_t position, const Context& context, Reasoning& reasoning) {
  const Site& site = sites_.all()[position];
  const Statement& statement = *site.account->statement;
  reasoning.is_declared = true;
  reasoning.guarantees.push_back(statement.guarantee);
  if (statement.guarantee == Guarantee::expected) judge_expectation(site, reasoning);
  const Bound stated = order_of(statement.bound, context.n, processors_);
  const std::string words = fmt::format("{} by {}", stated.text(), name_of_lemma(*site.account));
  if (site.account->kind != ScopeKind::list) {
    if (stated != bounds::constant) {
      reasoning.factors.push_back(words);
      note_attainment(site, stated, reasoning);
    }
  } else if (!context.allowance) {
    reasoning.items = words;
  }
  // A limit follows sizes that vary with the input, so a mere drift says nothing.
  const Bound of_limit = growth_of(position, Figure::limit, reasoning, Level::steady);
  // A count may gain on its limit for a while. A generous limit needs more evidence the surer the
  // lemma is, and a routine's lemmas are tried when it is verified alone.
  const bool is_slack = lemma_at(site).is_slack;
  if (!is_slack && context.allowance) return stated * of_limit;
  const bool is_sure = statement.guarantee == Guarantee::worst_case;
  const Level::Kind least = !is_slack ? Level::exact : is_sure ? Level::steady : Level::rising;
  return stated * greater(of_limit, growth_of(position, Figure::count, reasoning, least));
}

void Argument::descend(std::size_t position, Context context) {
  const Site& site = sites_.all()[position];
  const Account& account = *site.account;
  Reasoning& reasoning = context.reasoning;
  // What only the largest sizes reach, and nothing declares, has not been seen to be level.
  const BySize& reached = site.figure(Figure::repeats);
  reasoning.has_gap |= !reasoning.is_declared && reached.back() > 0 &&
                       reached[reached.size() - std::min(fewest_samples, reached.size())] == 0;
  const auto growth = [&](Figure figure) { return growth_of(position, figure, reasoning); };
  if (account.kind == ScopeKind::array) {
    // Arrays of different turns are counted as they are alive at once.
    const Bound cells = context.items * growth(Figure::items) * growth(Figure::crowding);
    const Bound memory = cells * growth(Figure::repeats);
    leaves_.push_back({.site = position, .reasoning = reasoning, .memory = memory});
    return;
  }
  const bool had_gap = reasoning.has_gap;
  context.repeats = context.repeats * growth(Figure::repeats);
  context.repeats_have_gap |= std::exchange(reasoning.has_gap, had_gap);
  context.crowding = context.crowding * growth(Figure::crowding);
  if (account.kind == ScopeKind::step) return add_step(position, std::move(context));
  if (account.kind == ScopeKind::phase) {
    reasoning.phase = account.name;
  } else {
    context.repeats = context.repeats * std::exchange(context.sweep, {});
    context.items = context.items * growth(Figure::items);
  }
  if (account.kind == ScopeKind::part || account.kind == ScopeKind::call) {
    reasoning.is_declared = true;
    context.n = context.items;
  }
  if (account.kind == ScopeKind::call) {
    const auto allowed = [&](const Bound& bound) {
      return context.repeats * order_of(bound, context.n, processors_);
    };
    context.allowance = {&account, context.crowding * allowed(account.statement->bound),
                         allowed(account.statement->work)};
  } else if (account.has_lemma()) {
    const Bound bound = bound_of_lemma(position, context, reasoning);
    if (account.kind == ScopeKind::list) {
      context.items = bound;
    } else if (account.kind == ScopeKind::sweep) {
      context.sweep = bound;
    } else if (account.kind == ScopeKind::shrinking) {
      context.repeats = context.repeats * (greater(bound, bounds::log_n) / bounds::log_n);
      context.least_time = greater(context.least_time, context.repeats * bound);
      context.items = context.n;
    } else {
      context.repeats = context.repeats * bound;
    }
    if (account.kind == ScopeKind::recursion) context.n = context.items;
  }
  for (const std::size_t child : site.children) descend(child, context);
}

Argument::TaskCost Argument::cost_of_task(std::size_t position, const Context& context,
                                          Reasoning& reasoning) {
  const Reasoning outer = reasoning;
  TaskCost cost{growth_of(position, Figure::ticks, reasoning)};
  for (const std::size_t loop : sites_.all()[position].children) {
    Reasoning inner = outer;
    const Bound entries = growth_of(loop, Figure::repeats, inner);
    const Bound turns = entries * bound_of_lemma(loop, context, inner);
    const Bound all = turns * cost_of_task(loop, context, inner).all;
    if (outgrows(all, cost.all)) {
      cost.all = all;
      reasoning.factors = inner.factors;
      reasoning.is_attained = inner.is_attained;
      reasoning.has_steady_ticks = inner.has_steady_ticks;
    }
    if (context.allowance && is_own_loop(*sites_.all()[loop].account, *context.allowance->call))
      cost.own_loops = greater(cost.own_loops, turns);
    reasoning.guarantees.insert(reasoning.guarantees.end(),
                                inner.guarantees.begin() + std::ssize(outer.guarantees),
                                inner.guarantees.end());
    reasoning.has_gap |= inner.has_gap;
  }
  return cost;
}

// A step of T tasks takes ⌈T / p⌉ times its longest task, and the steps of a sweep one more each.
void Argument::add_step(std::size_t position, Context context) {
  const Account& account = *sites_.all()[position].account;
  Reasoning& reasoning = context.reasoning;
  reasoning.has_gap |= context.repeats_have_gap;
  const Bound tasks = context.items * growth_of(position, Figure::items, reasoning);
  const Bound waves = greater(account.site.empty() ? Bound{} : tasks / processors_, context.sweep);
  const Bound time = context.repeats * context.crowding * waves;
  const Bound work = context.repeats * tasks;
  const TaskCost task = cost_of_task(position, context, reasoning);
  // Tasks that get longer as they get fewer, as blocks do, need not cost any more.
  const BySize& items = sites_.all()[position].figure(Figure::items);
  reasoning.has_steady_ticks &= items.back() >= 0.8 * std::ranges::max(items);
  leaves_.push_back({position,
                     reasoning,
                     greater(time * task.all, context.least_time),
                     work * task.all,
                     {},
                     context.repeats * context.sweep * task.all});
  if (!context.allowance) return;

  // The ticks of a turn may be those of a caller's function, for which no contract answers.
  const Leaf of_routine{position, reasoning, time * task.own_loops, work * task.own_loops};
  const auto& [call, allowed_time, allowed_work] = *context.allowance;
  for (const auto& [resource, allowed] :
       {std::pair(Resource::time, allowed_time), std::pair(Resource::work, allowed_work)}) {
    if (const Series* input = witness(of_routine, resource, allowed)) {
      breaches_.push_back(fmt::format("on {} input, {} breaks its contract: {} outgrows {} in {}",
                                      input->name(), place_of(*call),
                                      resource == Resource::time ? "time" : "work", allowed.text(),
                                      explain(of_routine, resource)));
    }
  }
}

bool Argument::concerns(const Leaf& leaf, Resource resource,
                        const std::optional<std::string>& phase) const {
  const bool is_array = sites_.all()[leaf.site].account->kind == ScopeKind::array;
  const std::string own = leaf.reasoning.phase.empty() ? "main" : leaf.reasoning.phase;
  return is_array == (resource == Resource::memory) &&
         (!phase || own == *phase || own.starts_with(*phase + " / "));
}

bool Argument::covers(const Leaf& leaf, Resource resource, const Bound& bound) const {
  const auto suffices = [&](Guarantee given) {
    return given == Guarantee::worst_case || given == claim_.guarantee ||
           claim_.guarantee == Guarantee::expected;
  };
  const Reasoning& reasoning = leaf.reasoning;
  return !reasoning.has_gap && std::ranges::all_of(reasoning.guarantees, suffices) &&
         !outgrows(leaf.bound(resource), order_of(bound));
}

const Series* Argument::witness(const Leaf& leaf, Resource resource, const Bound& bound) const {
  if (!leaf.reasoning.is_declared || !outgrows(leaf.bound(resource), order_of(bound)))
    return nullptr;
  const ByInput& counts = counts_of(sites_.all()[leaf.site], resource);
  const std::vector<std::size_t>& sizes = runs_.sizes();
  const Series* costliest = nullptr;
  double most = 0;
  for (std::size_t input = 0; input < counts.size(); ++input) {
    std::vector<CountSample> samples;
    for (std::size_t size = sizes.size();
         size-- > 0 && counts[input][size] > 0 && samples.size() < BoundCheck::judged_sizes;) {
      samples.push_back(
          {bounds::log_n.at(sizes[size]), counts[input][size], bound.at(sizes[size])});
    }
    if (samples.size() < fewest_samples || samples.front().count <= most) continue;
    const double gain = leaf.reasoning.has_steady_ticks ? least_steady_gain : least_gain;
    const bool by_loops = resource == Resource::time && leaf.reasoning.is_attained[input] &&
                          outgrows(leaf.loop_time, order_of(bound));
    if (!by_loops && excess_of(samples).doubt_that_above(gain) >= argument_doubt) continue;
    most = samples.front().count;
    costliest = &runs_.inputs()[input];
  }
  return costliest;
}

std::string Argument::explain(const Leaf& leaf, Resource resource) const {
  const Reasoning& reasoning = leaf.reasoning;
  std::string text = place_of(*sites_.all()[leaf.site].account);
  if (!reasoning.phase.empty()) text += fmt::format(" in \"{}\"", reasoning.phase);
  text += fmt::format(", which takes O({})", leaf.bound(resource).text());
  if (resource == Resource::time) text += fmt::format(" on {} processors", processors_.text());
  if (!reasoning.items.empty()) text += ". Its items are " + reasoning.items;
  if (reasoning.factors.empty()) return text;
  return text +
         fmt::format(". Its further factors are {}", fmt::join(reasoning.factors, ", times "));
}

}  // namespace lockstep::detail
