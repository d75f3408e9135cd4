#pragma once

#include "loss/centred.hpp"
#include "loss/smooth.hpp"
#include "solver/penalised/working_set_solver.hpp"

namespace survsel::detail {

/// The solver for every smooth loss and penalty. Each step minimises the penalty plus a quadratic with the exact
/// gradient and an earlier Hessian, which is renewed only when the steps stop shrinking fast.
class ProximalNewton final : public WorkingSetSolver {
 public:
  /// `smooth` stands at the model without features.
  ProximalNewton(const CentredLoss& loss, const SmoothLoss& smooth, const Block& block, SolverLimits limits);

  Iterate start() const override;

 private:
  Vector descend(Iterate& iterate, Indices features, const PenaltyTerms& terms, double tolerance) override;
  /// The kept images have the numbers before 0.
  Columns columns_for(const Indices& features) const;

  const CentredLoss& loss_;
  const double null_value_;
  /// The second stands where the working set's Hessian was taken.
  std::unique_ptr<SmoothLoss> smooth_, anchor_;
};

}  // namespace survsel::detail
