#include "tuning/folds.hpp"

#include <algorithm>

#include "runtime/require.hpp"
#include "tuning/random.hpp"

namespace survsel::detail {

std::vector<Fold> stratified_folds(const Cohort& cohort, Index count, std::uint64_t seed,
                                   std::vector<std::string>& warnings) {
  require(count >= 2, "cv must be at least 2, got ", count);
  const Index events = cohort.event_rows();
  require(events >= 4, "cross-validation needs at least 4 events, and there are ", events);
  if (events < count) {
    const std::string warning = text("only ", events, " events: using ", events, " folds, not ", count);
    if (std::find(warnings.begin(), warnings.end(), warning) == warnings.end()) warnings.push_back(warning);
    count = events;
  }
  Indices order = cohort.risk_sets().order;
  std::stable_partition(order.begin(), order.end(), [&](Index row) { return cohort.event[row] != 0; });

  std::mt19937_64 generator(seed);
  std::vector<Fold> folds(count);
  Indices deal = all_positions(count);
  for (Index k = 0; k < length(order); ++k) {
    if (k % count == 0) shuffle(deal, generator);
    for (Index f = 0; f < count; ++f) (f == deal[k % count] ? folds[f].test : folds[f].train).push_back(order[k]);
  }
  return folds;
}

std::vector<Split> make_splits(Problem& problem, int repeats) {
  const Options& options = problem.options;
  std::vector<Fold> folds = options.folds;
  for (int repeat = 0; repeat < repeats && options.folds.empty(); ++repeat) {
    const auto round = stratified_folds(problem.cohort, options.cv, round_seed(options.seed, repeat), problem.warnings);
    folds.insert(folds.end(), round.begin(), round.end());
  }
  std::vector<Split> splits;
  for (const Fold& fold : folds) {
    splits.push_back({problem.cohort.restricted_to(fold.train), problem.cohort.restricted_to(fold.test)});
    const Index events = splits.back().train.event_rows();
    require(events >= 2, "fold ", splits.size(), " of cv trains on ", events,
            " events, and needs at least 2; stratify the folds by event");
  }
  return splits;
}

}  // namespace survsel::detail
