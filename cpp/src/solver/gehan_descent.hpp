// Greedy coordinate descent on the pairs, after Wu and Lange (2008): the steepest coordinate moves to its exact
// minimum, a weighted median. The loss is not separable, so this can stall above the optimum; the gap shows it.
#pragma once

#include "solver/gehan_newton.hpp"

namespace survsel::detail {

class GehanDescent final : public PenalisedSolver {
 public:
  GehanDescent(const GehanLoss& loss, const Block& block, SolverLimits limits)
      : loss_(loss), block_(block), limits_(limits) {}

  Iterate start() const override { return gehan_start(loss_); }
  /// Moves one coordinate; once none helps, measures the gap.
  bool advance(Iterate& iterate, const PenaltyTerms& terms, Claim& claim) override;

 private:
  const GehanLoss& loss_;
  const Block& block_;
  const SolverLimits limits_;
};

}  // namespace survsel::detail
