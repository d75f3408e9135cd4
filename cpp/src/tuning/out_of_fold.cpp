#include "tuning/out_of_fold.hpp"

#include <cmath>

#include "loss/additive.hpp"
#include "solver/gehan_newton.hpp"

namespace survsel::detail {
namespace {

/// The selected features' part of a predictor, and its mean over the rows that were fitted.
std::pair<Vector, double> selected_part(Workspace& workspace, Index position, const Point& point) {
  const RawColumns raw(workspace.problem.storage, {point});
  Vector part = Vector::Zero(workspace.problem.cohort.rows());
  for (Index k = 0; k < length(point.features); ++k) {
    part += point.coefficients[k] * workspace.block(position).inverse_scale[point.features[k]] *
            raw.column(point.features[k]);
  }
  const Cohort& fitted = workspace.loss(position).cohort;
  const double mean = fitted.weight.dot(part) / fitted.subjects();
  return {std::move(part), mean};
}

/// The loss whose model without features is the regression on these columns.
std::pair<std::unique_ptr<Loss>, Offset> regress(const Cohort& cohort, const Matrix& columns, Effect effect) {
  const Vector none = Vector::Zero(cohort.rows());
  if (effect == Effect::kHazard) {
    auto loss = std::make_unique<AdditiveLoss>(cohort, columns);
    Offset offset = loss->offset(none, {});
    return {std::move(loss), std::move(offset)};
  }
  auto loss = gehan_loss(cohort, columns, 1e-6);
  Offset offset = loss->offset(none, loss->null_coordinates);
  return {std::move(loss), std::move(offset)};
}

}  // namespace

std::vector<Agreement> out_of_fold_agreement(Workspace& workspace, const std::vector<Points>& paths) {
  const double sign = workspace.loss(0).effect == Effect::kHazard ? 1 : -1;
  std::vector<std::vector<Agreement>> folds(workspace.splits.size());
  parallel_for(length(folds), kHeavyWork, [&](Index f) {
    const Cohort& test = workspace.splits[f].test;
    const RiskSets sets = test.risk_sets();
    workspace.for_each_model(f + 1, paths[f + 1], [&](Index, const Model&, const Vector& predictor) {
      folds[f].push_back(agreement(sets, test.event, test.weight, sign * predictor));
    });
  });
  std::vector<Agreement> total = folds[0];
  for (Index f = 1; f < length(folds); ++f) {
    total.resize(std::min(total.size(), folds[f].size()));
    for (Index k = 0; k < length(total); ++k) total[k] += folds[f][k];
  }
  return total;
}

// The variance of a U-statistic, from each subject's share of its pairs.
Advantage::Advantage(const Agreement& challenger, const Agreement& incumbent, const Cohort& cohort) {
  const Vector shares = (challenger.by_row - incumbent.by_row) / std::max(incumbent.pairs, 1e-300);
  difference = shares.sum() / 2;
  const Eigen::ArrayXd deviations = shares - cohort.weight * (shares.sum() / cohort.subjects());
  standard_error = std::sqrt((deviations.square() / cohort.weight.array().max(1e-300)).sum());
}

void calibrate(Workspace& workspace, const Points& fold_points, const Point& whole, Fit& fit) {
  const Problem& problem = workspace.problem;
  const Index n_kept = problem.kept.cols();
  Vector predicted = Vector::Zero(problem.cohort.rows()), tested = predicted;
  for (Index f = 0; f < length(fold_points); ++f) {
    const auto [part, mean] = selected_part(workspace, f + 1, fold_points[f]);
    predicted.array() += workspace.splits[f].test.weight.array() * (part.array() - mean);
    tested += workspace.splits[f].test.weight;
  }
  const Cohort cohort = problem.cohort.restricted_to(nonzero(tested));
  if (cohort.event_rows() < 2) return;
  Matrix columns(cohort.rows(), n_kept + 1);
  columns.leftCols(n_kept) = problem.kept;
  columns.col(n_kept) =
      predicted.cwiseQuotient(tested.cwiseMax(1e-300)).array() + selected_part(workspace, 0, whole).second;

  auto [loss, offset] = regress(cohort, columns, fit.effect);
  // A model without signal keeps its ranking, with curves that hardly differ.
  constexpr double kLeastSlope = 0.1;
  offset.coefficients[n_kept] = std::max(offset.coefficients[n_kept], kLeastSlope);
  Vector predictor = Vector::Zero(cohort.rows());
  add_combination(columns_of(columns), offset.coefficients, predictor);

  Model model = fit.model;
  model.intercept = fit.effect == Effect::kHazard
                        ? 0
                        : restricted_mean(RiskSets(cohort.log_time - predictor, cohort.event, cohort.weight));
  for (Index j = 0; j < length(model.support); ++j) {
    const auto& keep = problem.options.keep;
    const Index place = std::find(keep.begin(), keep.end(), model.support[j]) - keep.begin();
    model.coefficients[j] = offset.coefficients[place] * (place < n_kept ? 1 : model.coefficients[j]);
  }
  fit.baseline = loss->baseline(predictor.array() + model.intercept);
  fit.calibrated = std::move(model);
}

void adopt_calibration(Fit& fit, const Indices& keep) {
  if (!fit.calibrated) return;
  const auto selected = [&](Index column) { return std::find(keep.begin(), keep.end(), column) == keep.end(); };
  const Index first =
      std::find_if(fit.model.support.begin(), fit.model.support.end(), selected) - fit.model.support.begin();
  const double slope = fit.calibrated->coefficients[first] / fit.model.coefficients[first];
  for (PathPoint& point : fit.path) {
    for (Index j = 0; j < length(point.model.support); ++j) {
      if (selected(point.model.support[j])) point.model.coefficients[j] *= slope;
    }
  }
  fit.path[fit.best].model = fit.model = *fit.calibrated;
}

}  // namespace survsel::detail
