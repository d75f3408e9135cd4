// Stability selection by complementary half-samples (Shah and Samworth 2013), around any method.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "survsel/design.hpp"
#include "survsel/outcome.hpp"

namespace survsel {

struct StabilityOptions {
  /// The number of half-samples; an odd number is rounded up.
  int n_resamples = 100;
  /// The least share of half-samples on which a column must be selected, in (0.5, 1].
  double threshold = 0.6;
  std::uint64_t seed = 0;
  /// The method's own Options::keep. These columns do not count towards `expected_false`.
  std::vector<Index> keep;
};

/// What stability_selection returns.
struct Stability {
  /// Sorted positions of the columns that reach the threshold.
  std::vector<Index> support;
  /// For every column, the share of half-samples that selected it.
  std::vector<double> frequencies;
  /// A bound on the expected number of false selections, if columns of noise are selected equally often.
  double expected_false = 0;
};

/// Returns the distinct columns that a method selects. The outcome gives weight 0 to the rows that are left out.
using Selection = std::function<std::vector<Index>(const Design&, const Outcome&)>;

/// Calls `select` on each half-sample in turn, on this thread. The halves share the events evenly.
SURVSEL_API Stability stability_selection(const Design& design, const Outcome& outcome, const Selection& select,
                                          const StabilityOptions& options = {});

}  // namespace survsel
