#pragma once

#include "screen/search.hpp"
#include "solver/active_fit.hpp"

namespace survsel::detail {

/// One step of adaptive iterative hard thresholding towards the best `size` features: keep the largest entries of
/// coefficient + gradient / u and refit them. u starts at an eighth of the curvature, and doubles until the fit
/// improves. Returns false, and leaves `current` as it is, if no u gives a better set.
bool threshold_step(const QuadraticLoss& loss, const Block& block, ActiveFit& fit, Index size, SubsetFit& current,
                    Claim& claim);

}  // namespace survsel::detail
