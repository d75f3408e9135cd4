#include <cmath>

#include "marginal/statistics.hpp"
#include "method/alphas.hpp"
#include "method/losses.hpp"
#include "method/sizes.hpp"
#include "screen/largest.hpp"
#include "screen/scale.hpp"
#include "solver/active_fit.hpp"
#include "solver/coordinate_descent.hpp"
#include "solver/global_moves.hpp"

namespace survsel {

using namespace detail;

namespace {

ColumnStatistic make_statistic(Problem& problem, MarginalMethod method) {
  switch (method) {
    case MarginalMethod::kPsis:
      return cox_statistic(problem.cohort);
    case MarginalMethod::kCris:
      return cris_statistic(problem.cohort);
    case MarginalMethod::kCsirs:
      return csirs_statistic(problem.cohort);
    case MarginalMethod::kCrsis:
      return crsis_statistic(problem.cohort);
    case MarginalMethod::kDistanceCorrelation:
      problem.cohort.warn_of_zero_times(problem.warnings);
      return distance_statistic(problem.cohort);
    default:
      return fast_statistic(problem.cohort);
  }
}

/// Minus 1 for a constant column.
Vector score_columns(Problem& problem, const ColumnStatistic& statistic) {
  const Indices order = problem.cohort.risk_sets().order;
  const Vector weights = pick(problem.cohort.weight, order) / problem.cohort.subjects();
  const Index portion = std::max<Index>(problem.storage.gather_size() / std::max<Index>(problem.cohort.rows(), 512), 1);
  const Index n_portions = (problem.columns() + portion - 1) / portion;
  Vector scores(problem.columns());
  parallel_for(n_portions, 10.0 * static_cast<double>(length(order) * problem.columns()), [&](Index k) {
    Indices columns = all_positions(std::min(portion, problem.columns() - k * portion));
    for (Index& column : columns) column += k * portion;
    const Matrix raw = problem.storage.gather(columns);
    for (Index j = 0; j < raw.cols(); ++j) {
      if (!std::isfinite(raw.col(j).squaredNorm())) problem.reject_column(columns[j]);
      const double shift = raw(order[0], j);
      const Vector values = pick(raw.col(j), order).array() - shift;
      const double mean = weights.dot(values),
                   scale = inverse_scale(shift, mean, weights.dot(values.cwiseAbs2()), true);
      scores[columns[j]] = scale > 0 ? statistic(scale * (values.array() - mean)) : -1;
    }
    report_progress(static_cast<double>(k) / static_cast<double>(n_portions));
  });
  ++problem.passes;
  return scores;
}

/// The features, among these, of the lasso whose refit has the lowest BIC.
Indices prune(const QuadraticLoss& loss, const Block& block, ActiveFit& fit, const Indices& features) {
  if (features.empty()) return {};
  CoordinateDescent solver(loss, block, {1e-6, 10000});
  PenaltyTerms terms;
  terms.weighted = sorted(features);
  terms.only_weighted = true;
  const double steepest = cross(block.columns(features), loss.null_residual()).cwiseAbs().maxCoeff();
  const double to_deviance = 2 * loss.unit * std::pow(loss.cohort.subjects(), 2) / loss.cohort.events();
  Iterate lasso;
  Indices best;
  double least_bic = 0;
  for (const double alpha : log_spaced(steepest, 0.01 * steepest, steepest > 0 ? 40 : 0)) {
    terms.l1 = alpha;
    terms.weights = Vector::Constant(length(features), alpha);
    Claim within_block;
    solver.advance(lasso, terms, within_block);
    const SubsetFit refit = fit.fit(lasso.features);
    const double price = std::log(loss.information());
    const double bic = to_deviance * refit.objective + price * static_cast<double>(refit.features.size());
    if (bic >= least_bic - 1e-9) continue;
    least_bic = bic;
    best = refit.features;
  }
  return best;
}

/// IFAST: prune the recruits by a lasso, refill with the columns that add most to the rest, and repeat.
Indices iterate_screen(Problem& problem, Indices recruits, Index size) {
  constexpr int kLoops = 5;
  Workspace workspace(problem, {}, LossChoice{LossKind::kAdditive}.factory(problem));
  const auto& loss = workspace.loss<QuadraticLoss>(0);
  ActiveFit fit(loss, workspace.block(0));
  GlobalMoves moves(problem, workspace.screen, loss, fit);
  recruits.resize(std::min(length(recruits), (2 * size + 2) / 3));
  Indices survivors;
  for (int loop = 0; loop < kLoops; ++loop) {
    workspace.screen.load({joined({recruits, workspace.block(0).features()})});
    const Indices pruned = sorted(prune(loss, workspace.block(0), fit, recruits));
    if (loop > 0 && pruned == survivors) break;
    survivors = pruned;
    recruits = joined({survivors, moves.best_additions(fit.fit(survivors), size - length(survivors))});
  }
  return recruits;
}

}  // namespace

Screening marginal_screening(const Design& design, const Outcome& outcome, const MarginalOptions& options) {
  Problem problem(design, outcome, options);
  const double n = problem.cohort.subjects();
  const Index size =
      options.size.value_or(std::min(static_cast<Index>(std::min(n / std::log(n), 1e15)), problem.candidates()));
  require_columns(problem, size);

  Vector scores = score_columns(problem, make_statistic(problem, options.method));
  Screening screening;
  screening.scores = to_std(scores.cwiseMax(0));
  for (const Index column : options.keep) scores[column] = -1;
  Indices chosen = largest(scores, size, -1);
  if (options.method == MarginalMethod::kIteratedFast) chosen = iterate_screen(problem, chosen, size);
  if (options.size) warn_if_short(problem, length(chosen), size);
  screening.support = sorted(joined({chosen, options.keep}));
  screening.warnings = problem.warnings;
  return screening;
}

}  // namespace survsel
