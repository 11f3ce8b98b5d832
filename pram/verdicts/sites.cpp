#include <lockstep/pram/verdicts/sites.hpp>

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include <lockstep/pram/verdicts/curve.hpp>

namespace lockstep::detail {
namespace {

void add_nearness(Site& site, const Account& account, std::size_t input, std::size_t size) {
  if (!account.has_lemma()) return;
  Nearness& nearness = site.nearness[input][size];
  const double mean = account.total.nearness();
  nearness.most = std::max(nearness.most, account.nearest.nearness());
  ++nearness.runs;
  nearness.sum += mean;
  nearness.counts += static_cast<double>(account.total.count) /
                     static_cast<double>(std::max<std::uint64_t>(account.checks, 1));
  nearness.squares += mean * mean;
}

}  // namespace

double Nearness::doubt_that_broken() const {
  if (runs < 2) return 1;
  const double variance = std::max(squares - sum * mean(), 1e-12) / (runs - 1);
  return Measured{mean(), std::sqrt(variance / runs), static_cast<std::size_t>(runs) - 1}
      .doubt_that_above(1);
}

SiteTree::SiteTree(const Runs& runs) : most_in_a_run_(runs.sizes().size()) {
  const std::size_t inputs = runs.inputs().size();
  const auto seeds = static_cast<double>(runs.seeds());
  for (std::size_t size = 0; size < runs.sizes().size(); ++size) {
    std::size_t number = 0;
    for (const TrialRun& run : runs.of_size(size)) {
      const std::size_t input = number++ % inputs;
      const std::vector<std::size_t>& positions = place(run, runs);
      most_in_a_run_[size] = std::max(most_in_a_run_[size], static_cast<double>(positions.size()));
      for (std::size_t i = 0; i < positions.size(); ++i) {
        const Account& account = run.accounts[i];
        Site& site = sites_[positions[i]];
        for (std::size_t f = 0; f < figure_count; ++f)
          site.figures[f][size] = std::max(site.figures[f][size], account.figures[f]);
        site.time[input][size] += static_cast<double>(account.time) / seeds;
        site.work[input][size] += static_cast<double>(account.work) / seeds;
        site.cells[input][size] += static_cast<double>(account.cells) / seeds;
        site.count[input][size] += account.figures[static_cast<std::size_t>(Figure::count)] / seeds;
        add_nearness(site, account, input, size);
      }
    }
  }
  for (const TrialRun& run : runs.for_lemmas()) {
    const auto size = std::ranges::find(runs.sizes(), run.trial.n) - runs.sizes().begin();
    const auto input = std::ranges::find(runs.inputs(), run.trial.family, &Series::family);
    if (input == runs.inputs().end()) continue;
    const std::vector<std::size_t>& positions = place(run, runs);
    for (std::size_t i = 0; i < positions.size(); ++i)
      add_nearness(sites_[positions[i]], run.accounts[i], input - runs.inputs().begin(), size);
  }
}

const std::vector<std::size_t>& SiteTree::place(const TrialRun& run, const Runs& runs) {
  std::vector<std::size_t>& positions = of_run_[&run];
  for (const Account& account : run.accounts) {
    const bool is_root = positions.empty();
    const std::size_t parent = is_root ? no_index : positions[account.parent];
    const auto [known, is_new] =
        positions_.try_emplace({parent, account.kind, account.name, account.site}, sites_.size());
    positions.push_back(known->second);
    if (!is_new) continue;
    if (!is_root) sites_[parent].children.push_back(sites_.size());
    const BySize zeros(runs.sizes().size());
    Site& site = sites_.emplace_back(Site{&account, parent});
    site.figures.fill(zeros);
    site.time = site.work = site.cells = site.count = ByInput(runs.inputs().size(), zeros);
    site.nearness.assign(runs.inputs().size(), std::vector<Nearness>(zeros.size()));
  }
  return positions;
}

std::string name_of_lemma(const Account& account) {
  return fmt::format("the lemma \"{}\" ({})", account.statement->text, account.site);
}

std::string broken_lemma(const std::vector<Account>& accounts) {
  const auto broken = std::ranges::find_if(accounts, &Account::is_broken);
  if (broken == accounts.end()) return "";
  const Account* place = &accounts[broken->parent];
  while (place->name.empty() && place != accounts.data()) place = &accounts[place->parent];
  const std::string site = place->site.empty() ? "" : fmt::format(" ({})", place->site);
  return fmt::format("{} is broken{}: the count is {}, and the limit {}", name_of_lemma(*broken),
                     place->name.empty() ? "" : fmt::format(" in \"{}\"{}", place->name, site),
                     broken->nearest.count, broken->nearest.limit);
}

}  // namespace lockstep::detail
