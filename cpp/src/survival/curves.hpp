// From linear predictors and a Fit::baseline to survival curves and times.
#pragma once

#include "survsel/fit.hpp"

namespace survsel::detail {

/// A row of times for each predictor.
std::vector<double> survival_at(Effect effect, Span<double> x, Span<double> y, Span<double> predictors,
                                Span<double> times);

std::vector<double> quantile_times(Effect effect, Span<double> x, Span<double> y, Span<double> predictors,
                                   double quantile);

}  // namespace survsel::detail
