// The exact solver of the penalised Gehan loss: Newton steps on a smoothed loss whose width shrinks until the
// duality gap of the unsmoothed problem is small enough. The smoothed slopes are the dual point.
#pragma once

#include <memory>

#include "screen/block.hpp"
#include "solver/gehan_program.hpp"

namespace survsel::detail {

struct GehanLimits {
  /// The relative duality gap to reach.
  double tol;
  int max_iter;
};

class GehanNewton final : public PenalisedSolver {
 public:
  GehanNewton(const GehanLoss& loss, const Block& block, GehanLimits limits)
      : loss_(loss), block_(block), limits_(limits) {}

  Iterate start() const override { return gehan_start(loss_); }
  bool advance(Iterate& iterate, const PenaltyTerms& terms, Claim& claim) override;

 private:
  const GehanLoss& loss_;
  const Block& block_;
  const GehanLimits limits_;
};

/// Solves the program from the iterate on, and returns its dual point.
Claim solve_by_newton(GehanProgram& program, Iterate& iterate, GehanLimits limits);

/// The Gehan loss, with the model of its kept columns solved.
std::unique_ptr<GehanLoss> gehan_loss(const Cohort& cohort, const Matrix& kept, double tol);

}  // namespace survsel::detail
