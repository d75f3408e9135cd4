#pragma once

#include "loss/quadratic.hpp"
#include "screen/block.hpp"
#include "solver/cholesky.hpp"

namespace survsel::detail {

/// The least-squares fit on some features of a block.
struct SubsetFit {
  Indices features;
  Vector coefficients;
  /// The loss, less that of the model without features.
  double objective = 0;
};

/// Whether one SubsetFit::objective is below another by more than rounding.
inline bool improves(double objective, double before) { return objective < before + 1e-12 * before; }

/// Least squares on a changing set of features. The Cholesky factor is updated as features come and go.
class ActiveFit {
 public:
  ActiveFit(const QuadraticLoss& loss, const Block& block);

  /// Features that the others explain are left out: of those that are new, the later ones in `features`.
  SubsetFit fit(const Indices& features);
  /// The same, for another response from now on.
  SubsetFit fit(const Indices& features, const Vector& response);
  Vector residual(const SubsetFit& fit) const;

 private:
  void add(const Indices& features);

  const Block& block_;
  Vector response_;
  const double curvature_;
  Indices features_;
  Cholesky factor_;
  /// The products of the features with the response.
  std::vector<double> targets_;
};

}  // namespace survsel::detail
