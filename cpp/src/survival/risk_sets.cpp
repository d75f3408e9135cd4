#include "survival/risk_sets.hpp"

#include <algorithm>
#include <tuple>

namespace survsel::detail {

RiskSets::RiskSets(const ConstVectorRef& time, Span<std::uint8_t> event, const ConstVectorRef& weight) {
  for (Index i = 0; i < time.size(); ++i) {
    if (weight[i] > 0) order.push_back(i);
  }
  std::sort(order.begin(), order.end(), [&](Index a, Index b) {
    return std::make_tuple(time[a], !event[a], a) < std::make_tuple(time[b], !event[b], b);
  });
  for (Index k = 0; k < length(order); ++k) {
    const Index row = order[k];
    if (groups.empty() || groups.back().time != time[row]) groups.push_back({time[row], k, k, 0, 0, 0});
    groups.back().last = k + 1;
    (event[row] ? groups.back().events : groups.back().censored) += weight[row];
  }
  double at_risk = 0;
  for (auto group = groups.rbegin(); group != groups.rend(); ++group) {
    at_risk += group->events + group->censored;
    group->at_risk = at_risk;
  }
}

Curve kaplan_meier(const RiskSets& sets) {
  Curve curve;
  double survival = 1;
  for (const auto& group : sets.groups) {
    survival *= 1 - group.events / group.at_risk;
    curve.x.push_back(group.time);
    curve.y.push_back(survival);
  }
  return curve;
}

double restricted_mean(const RiskSets& sets) {
  const Curve curve = kaplan_meier(sets);
  double mean = curve.x.front();
  for (Index k = 1; k < length(curve.x); ++k) mean += curve.y[k - 1] * (curve.x[k] - curve.x[k - 1]);
  return mean;
}

Vector stute_weights(const RiskSets& sets, Span<std::uint8_t> event, const ConstVectorRef& weight) {
  Vector jumps = Vector::Zero(weight.size());
  double survival = 1;
  for (const auto& group : sets.groups) {
    for (Index k = group.first; k < group.last; ++k) {
      const Index row = sets.order[k];
      if (event[row]) jumps[row] = survival * weight[row] / group.at_risk;
    }
    survival *= 1 - group.events / group.at_risk;
  }
  return jumps;
}

}  // namespace survsel::detail
