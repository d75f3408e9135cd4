#pragma once

#include "runtime/require.hpp"

namespace survsel::detail {

/// When an iterative solver stops. Each says what its tolerance measures.
struct SolverLimits {
  double tol;
  int max_iter;
};

inline void require_iterations(int max_iter) { require(max_iter >= 1, "max_iter must be at least 1, got ", max_iter); }

inline void require_limits(SolverLimits limits) {
  require(limits.tol > 0 && limits.tol < 1, "tol must lie strictly between 0 and 1, got ", limits.tol);
  require_iterations(limits.max_iter);
}

}  // namespace survsel::detail
