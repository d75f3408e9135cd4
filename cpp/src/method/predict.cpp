#include "survsel/predict.hpp"

#include "screen/problem.hpp"
#include "survival/curves.hpp"

namespace survsel {
namespace {

std::vector<double> linear_predictors(const Fit& fit, const Model& model, const Design& design) {
  using namespace detail;
  require(design.columns() == fit.columns, "X has ", design.columns(), " columns, but the fit was made on ",
          fit.columns);
  require(model.coefficients.size() == model.support.size(), "the model needs a coefficient for each of its columns");
  for (const Index column : model.support) {
    require(column >= 0 && column < fit.columns, "the model names column ", column, ", which X does not have");
  }
  const Matrix columns = design.storage().gather(model.support);
  Vector predictors = Vector::Constant(design.rows(), model.intercept);
  for (Index k = 0; k < columns.cols(); ++k) {
    require_finite(columns.col(k), text(model.support[k]));
    predictors += model.coefficients[k] * columns.col(k);
  }
  return to_std(predictors);
}

std::vector<double> curve_predictors(const Fit& fit, const Design& design) {
  return linear_predictors(fit, fit.calibrated.value_or(fit.model), design);
}

}  // namespace

std::vector<double> predict_risk(const Fit& fit, const Design& design) {
  std::vector<double> risks = linear_predictors(fit, fit.model, design);
  for (double& risk : risks) risk = fit.effect == Effect::kHazard ? risk : -risk;
  return risks;
}

std::vector<double> predict_time(const Fit& fit, const Design& design, double quantile) {
  return detail::quantile_times(fit.effect, fit.baseline.x, fit.baseline.y, curve_predictors(fit, design), quantile);
}

std::vector<double> predict_survival(const Fit& fit, const Design& design, Span<double> times) {
  return detail::survival_at(fit.effect, fit.baseline.x, fit.baseline.y, curve_predictors(fit, design), times);
}

}  // namespace survsel
