#include "posterior/sampler.hpp"

#include "tuning/random.hpp"

namespace survsel::detail {
namespace {

constexpr Index kChains = 4, kPilotSweeps = 25, kFirstSweeps = 200;
constexpr int kLeastRounds = 2, kMostRounds = 10;
/// Discoveries::disagreement: the chains run on while it is above the first, and it is reported above the second.
constexpr double kAimedError = 0.04, kToleratedError = 0.1;
/// The pool is complete if no column outside it has higher log odds.
constexpr double kMostOutsideOdds = -2;
/// The pool has so many recruits, and more for each feature of the anchor.
constexpr Index kLeastRecruits = 300, kRecruitsPerFeature = 12;
/// From this many events on, the quadratic expansion is as good as the likelihood.
constexpr double kEventsForQuadratic = 2000;
constexpr Index kMostFeatures = 500;

Index default_size(const Problem& problem) {
  return std::clamp<Index>(static_cast<Index>(std::min(problem.cohort.events() / 3, 1e9)), 1, kMostFeatures);
}

}  // namespace

Sampler::Sampler(Problem& problem, Screen& screen, const CoxLoss& loss, const DiscoveryOptions& options)
    : problem_(problem),
      screen_(screen),
      loss_(loss),
      prior_(length(nonzero(screen.block(0).inverse_scale)), options.max_size.value_or(default_size(problem)),
             loss.cohort.events()) {
  standardise_kept();
  for (Index c = 0; c < kChains; ++c) states_.push_back({std::mt19937_64(round_seed(options.seed, c))});
  Indices visited;
  for (int round = 0; recruit(visited) ? round < kMostRounds : round < kLeastRounds; ++round) {
    report_progress(0.4 * round / kMostRounds);
    run(kPilotSweeps);
    const Chain* best = &chains_[0];
    for (const Chain& chain : chains_)
      best = chain.best_log_posterior > best->best_log_posterior + 1e-6 ? &chain : best;
    anchor_ = best->best;
    visited = anchor_;
    for (const ChainState& state : states_) visited = joined({visited, state.features});
    for (Index place = pool_->n_kept; place < pool_->size(); ++place) {
      if (draws_->probability(place) >= 0.02) visited.push_back(pool_->features_of({place})[0]);
    }
  }
  run(kPilotSweeps);
  for (Chain& chain : chains_) chain.draws.clear();
  while (sweeps < options.max_iter && (sweeps == 0 || draws_->disagreement > kAimedError)) {
    const Index more = std::min(std::max(sweeps, kFirstSweeps), options.max_iter - sweeps);
    run(more);
    sweeps += more;
    report_progress(0.5 + 0.5 * static_cast<double>(sweeps) / options.max_iter);
  }
  at_anchor_.emplace(*pool_, pool_->anchor.places, prior_.slabs[states_[0].slab]);
}

void Sampler::standardise_kept() {
  const Indices& redundant = loss_.redundant_kept;
  for (Index j = 0; j < problem_.kept.cols(); ++j) {
    if (std::count(redundant.begin(), redundant.end(), j) == 0) kept.push_back(j);
  }
  kept_images_.resize(loss_.weights.size(), length(kept));
  kept_scales.resize(length(kept));
  for (Index k = 0; k < length(kept); ++k) {
    kept_images_.col(k) = loss_.image(problem_.kept.col(kept[k]));
    kept_scales[k] = 1 / std::sqrt(loss_.weights.dot(kept_images_.col(k).cwiseAbs2()));
    kept_images_.col(k) *= kept_scales[k];
  }
}

bool Sampler::recruit(const Indices& visited) {
  const double slab = prior_.slabs[states_[0].slab], tempering = pool_ ? pool_->tempering : 1;
  chains_.clear();
  const Block& block = screen_.block(0);
  bool lacked = false;
  // At first the screen's block stands: the columns of the steepest gradient.
  if (!screen_.holds_all() && pool_) {
    prospects_.emplace(problem_, screen_, loss_, anchor_, slab, tempering);
    const Budget& budget = screen_.budget();
    budget.require(length(distinct(visited)), length(anchor_));
    const Indices recruits =
        prospects_->recruits(kLeastRecruits + kRecruitsPerFeature * length(anchor_),
                             budget.room(length(anchor_)) + length(anchor_) - length(distinct(visited)));
    for (const Index column : recruits) {
      const double odds =
          std::max<double>(prospects_->adding[column] + prior_.log_odds(length(anchor_)), prospects_->swapping[column]);
      lacked = lacked || (!seen_[column] && odds > kMostOutsideOdds);
    }
    screen_.load({joined({visited, recruits})});
  }
  seen_.resize(problem_.columns());
  for (const Index column : block.features()) seen_[column] = true;
  pool_.emplace(loss_, block, kept_images_, anchor_, slab);
  for (ChainState& state : states_)
    chains_.emplace_back(*pool_, prior_, state, loss_.cohort.events() < kEventsForQuadratic);
  return lacked;
}

void Sampler::run(Index more_sweeps) {
  parallel_for(kChains, kHeavyWork, [&](Index c) { chains_[c].run(more_sweeps); });
  draws_.emplace(*pool_, chains_);
}

bool Sampler::agreed() const { return draws_->disagreement <= kToleratedError; }

double Sampler::outside_probability(Index column) const {
  const Block& block = screen_.block(0);
  if (block.inverse_scale[column] == 0) return 0;
  const double support =
      block.holds(column) ? at_anchor_->support(pool_->n_kept + block.slot(column)) : prospects_->adding[column];
  return 1 / (1 + std::exp(-std::min(support + prior_.log_odds(length(anchor_)), 0.0)));
}

}  // namespace survsel::detail
