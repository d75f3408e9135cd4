#include "loss/gehan.hpp"

#include <cmath>

#include "design/products.hpp"

namespace survsel::detail {

GehanLoss::GehanLoss(const Cohort& cohort, const Matrix& kept)
    : Loss(cohort), rows_(cohort.risk_sets().order), kept_(kept) {
  standardisation = cohort_standardisation(cohort);
  weights_ = pick(standardisation.weights, rows_);
  response = image(cohort.log_time);
  spread = std::max(std::sqrt(weights_.dot(response.cwiseAbs2())), 1e-100);

  const Vector roots = weights_.cwiseSqrt();
  basis_ = KeptBasis(kept, length(rows_), 1,
                     [&](const ConstVectorRef& column) -> Vector { return roots.cwiseProduct(image(column)); });
  redundant_kept = basis_.redundant();
  kept_images = roots.cwiseInverse().asDiagonal() * basis_.vectors();

  null_coordinates = Vector::Zero(kept_images.cols());
  RankedResiduals ranked = ranking();
  ranked.assign(response);
  null_slopes = ranked.slopes(0, kInfinity);
}

Vector GehanLoss::image(const ConstVectorRef& column) const {
  Vector values = pick(column, rows_).array() - column[rows_.front()];
  values.array() -= weights_.dot(values);
  return values;
}

Vector GehanLoss::pull_back(const ConstVectorRef& residual) const {
  Vector column = Vector::Zero(cohort.rows());
  const double sum = residual.sum();
  for (Index i = 0; i < residual.size(); ++i) column[rows_[i]] = residual[i] - sum * weights_[i];
  return column;
}

// Ranks do not determine an intercept, so it is the Kaplan-Meier mean of the residuals.
Offset GehanLoss::offset(const Vector& predictor, const Vector& kept_coordinates) const {
  const Vector coefficients = kept_coefficients(kept_coordinates);
  Vector residuals = cohort.log_time - predictor;
  add_combination(columns_of(kept_), -coefficients, residuals);
  return {coefficients, restricted_mean(RiskSets(residuals, cohort.event, cohort.weight))};
}

// The loss is a scale estimate, as the mean absolute residual is for Laplace errors.
double GehanLoss::deviance(const Vector& predictor) const {
  RankedResiduals ranked = ranking();
  ranked.assign(response - image(predictor));
  return 2 * information() * std::log(ranked.loss() + 1e-10 * spread);
}

double GehanLoss::held_out(const Vector& predictor, const Cohort& train, const Cohort& /*test*/) const {
  return GehanFoldScore(cohort, train)(cohort.log_time - predictor);
}

RankedResiduals GehanLoss::ranking() const {
  return {weights_, pick(cohort.event_weight(), rows_) / cohort.subjects()};
}

GehanFoldScore::GehanFoldScore(const Cohort& whole, const Cohort& train)
    : ranking_(whole.weight / whole.subjects(), whole.event_weight()),
      train_weight_(train.weight / train.subjects()),
      train_event_weight_(train.event_weight()) {}

double GehanFoldScore::operator()(const Vector& residuals) {
  ranking_.assign(residuals);
  return ranking_.loss() - ranking_.loss(train_weight_, train_event_weight_);
}

}  // namespace survsel::detail
