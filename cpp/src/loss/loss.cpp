#include "loss/loss.hpp"

namespace survsel::detail {

Curve Loss::baseline(const Vector& predictor) const {
  return kaplan_meier(RiskSets(cohort.log_time - predictor, cohort.event, cohort.weight));
}

}  // namespace survsel::detail
