#include "solver/hard_thresholding.hpp"

#include <cmath>

#include "screen/largest.hpp"

namespace survsel::detail {

bool threshold_step(const QuadraticLoss& loss, const Block& block, ActiveFit& fit, Index size, SubsetFit& current,
                    Claim& claim) {
  if (size == 0) return false;
  claim.residual = fit.residual(current);
  const Vector steepness = cross(block.columns(), claim.residual).cwiseAbs();
  const Indices held = sorted(current.features);
  Indices tried;
  constexpr int kMostDoublings = 30;
  for (int doublings = 0; doublings < kMostDoublings; ++doublings) {
    const double u = std::ldexp(loss.curvature() / 8, doublings);
    Vector scores = steepness;
    for (Index k = 0; k < length(held); ++k)
      scores[block.slot(current.features[k])] = u * std::abs(current.coefficients[k]);
    const Indices slots = largest(scores, size, loss.gradient_floor());
    claim.threshold = std::min(claim.threshold, length(slots) == size ? scores[slots.back()] : loss.gradient_floor());
    const Indices chosen = pick(block.features(), slots);
    const Indices key = sorted(chosen);
    if (key == held) break;
    if (key == tried) continue;
    tried = key;
    SubsetFit next = fit.fit(chosen);
    if (improves(next.objective, current.objective)) {
      current = std::move(next);
      return true;
    }
  }
  return false;
}

}  // namespace survsel::detail
