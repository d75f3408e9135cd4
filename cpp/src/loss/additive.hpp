#pragma once

#include "loss/quadratic.hpp"

namespace survsel::detail {

/// Lin and Ying's additive hazards loss, exact under ties.
///
/// b'X'MXb integrates over time the sum of squares of the predictor within the risk set. Risk sets are nested, so
/// L takes each row's contrast with the mean of all later rows (a Helmert transform), scaled by the root of its time.
class AdditiveLoss final : public QuadraticLoss {
 public:
  AdditiveLoss(const Cohort& cohort, const Matrix& kept);

  double deviance(const Vector& predictor) const override;
  double deviance_of(double loss) const;
  double held_out(const Vector& predictor, const Cohort& train, const Cohort& test) const override;
  /// The cumulative baseline hazard at each distinct time. It need not rise.
  Curve baseline(const Vector& predictor) const override;

  bool diverges(const Vector& coefficients) const override;

 private:
  Vector whiten(const ConstVectorRef& column) const override;
  Vector whiten_adjoint(const ConstVectorRef& values) const override;
  double intercept(const Vector& /*predictor*/) const override { return 0; }
  CurvatureBound whitened_bound() const override;

  const RiskSets sets_;
  /// For each row in order of time: the factor of its contrast, and its share of the weight from it on.
  Vector factors_;
  Vector shares_;
};

/// z: each row's weight times its event indicator less the Nelson-Aalen estimate at its time, over the total weight.
Vector martingale_residuals(const Cohort& cohort);

}  // namespace survsel::detail
