#include "survival/rank_sums.hpp"
#include "survival/risk_sets.hpp"

namespace survsel::detail {

double concordance(const RiskSets& sets, Span<std::uint8_t> event, const ConstVectorRef& weight,
                   const ConstVectorRef& risk) {
  const Indices ranks = dense_ranks(pick(risk, sets.order));
  RankSums<double> later(length(ranks), 0);
  double concordant = 0, comparable = 0, later_weight = 0;
  const auto add = [&](Index k) {
    later.add(ranks[k], weight[sets.order[k]]);
    later_weight += weight[sets.order[k]];
  };
  for (auto group = sets.groups.rbegin(); group != sets.groups.rend(); ++group) {
    Index events_end = group->last;
    while (events_end > group->first && !event[sets.order[events_end - 1]]) add(--events_end);
    for (Index k = group->first; k < events_end; ++k) {
      concordant += weight[sets.order[k]] * (later.below(ranks[k]) + later.below(ranks[k] + 1)) / 2;
      comparable += weight[sets.order[k]] * later_weight;
    }
    for (Index k = group->first; k < events_end; ++k) add(k);
  }
  return comparable > 0 ? concordant / comparable : kNotApplicable;
}

}  // namespace survsel::detail
