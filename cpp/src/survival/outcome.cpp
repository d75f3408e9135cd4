#include "survsel/outcome.hpp"

#include <cmath>

#include "runtime/require.hpp"
#include "survival/synthetic.hpp"

namespace survsel {

using detail::Cohort;
using detail::require;

Curve kaplan_meier(const Outcome& outcome) { return detail::kaplan_meier(Cohort(outcome).risk_sets()); }

std::vector<double> stute_weights(const Outcome& outcome) {
  const Cohort cohort(outcome);
  return detail::to_std(detail::stute_weights(cohort.risk_sets(), cohort.event, cohort.weight));
}

std::vector<double> leurgans_response(const Outcome& outcome) {
  return detail::to_std(detail::leurgans_response(Cohort(outcome)));
}

double concordance(const Outcome& outcome, Span<double> risk) {
  const Cohort cohort(outcome);
  require(risk.size() == cohort.rows(), "there are ", risk.size(), " risks for ", cohort.rows(), " rows");
  for (Index i = 0; i < risk.size(); ++i) require(!std::isnan(risk[i]), "the risk in row ", i, " is NaN");
  const auto agreement = detail::agreement(cohort.risk_sets(), cohort.event, cohort.weight, detail::view(risk));
  require(agreement.pairs > 0, "concordance is undefined: none of the ", cohort.event_rows(),
          " events is outlived by another row");
  return agreement.concordance();
}

}  // namespace survsel
