#include "survival/curves.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/require.hpp"

namespace survsel::detail {
namespace {

/// A training row's own time must fall on its step, whichever way its residual was rounded.
constexpr double kRounding = 1e-9;

void require_curve(Span<double> x, Span<double> y) {
  require(!x.empty() && x.size() == y.size(), "the model has no baseline curve");
}

Index steps_up_to(Span<double> x, double value) { return std::upper_bound(x.begin(), x.end(), value) - x.begin(); }

/// The additive model's cumulative hazard before the first time and after each. The estimate can fall, so this is its
/// running maximum.
std::vector<double> cumulative_hazards(Span<double> x, Span<double> y, double predictor) {
  std::vector<double> hazards(x.size() + 1);
  for (Index k = 0; k < x.size(); ++k) hazards[k + 1] = std::max(hazards[k], y[k] + predictor * x[k]);
  return hazards;
}

}  // namespace

std::vector<double> survival_at(Effect effect, Span<double> x, Span<double> y, Span<double> predictors,
                                Span<double> times) {
  require_curve(x, y);
  std::vector<double> logs, survival;
  for (const double time : times) {
    require(time >= 0, "a survival curve is defined for times from 0 on, and not for NaN");
    logs.push_back(std::log(time));
  }
  survival.reserve(predictors.size() * times.size());
  for (const double predictor : predictors) {
    if (effect == Effect::kHazard) {
      const auto hazards = cumulative_hazards(x, y, predictor);
      for (const double time : times) survival.push_back(std::exp(-hazards[steps_up_to(x, time)]));
      continue;
    }
    for (const double log_time : logs) {
      const Index steps = steps_up_to(x, log_time - predictor + kRounding);
      survival.push_back(steps == 0 ? 1 : y[steps - 1]);
    }
  }
  return survival;
}

std::vector<double> quantile_times(Effect effect, Span<double> x, Span<double> y, Span<double> predictors,
                                   double quantile) {
  require_curve(x, y);
  require(quantile > 0 && quantile < 1, "quantile must lie strictly between 0 and 1, got ", quantile);
  const auto above = [&](double survival) { return survival > 1 - quantile + kRounding; };
  const double residual = x[std::partition_point(y.begin(), y.end() - 1, above) - y.begin()];
  std::vector<double> times;
  for (const double predictor : predictors) {
    if (effect == Effect::kHazard) {
      const auto hazards = cumulative_hazards(x, y, predictor);
      times.push_back(
          x[std::lower_bound(hazards.begin() + 1, hazards.end() - 1, -std::log1p(-quantile)) - hazards.begin() - 1]);
    } else {
      times.push_back(std::exp(std::min(predictor + residual, 709.0)));
    }
  }
  return times;
}

}  // namespace survsel::detail
