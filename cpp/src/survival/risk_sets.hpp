#pragma once

#include "runtime/algebra.hpp"
#include "survsel/outcome.hpp"

namespace survsel::detail {

/// The rows of positive weight, sorted by time and grouped where times tie.
struct RiskSets {
  /// One distinct time. Its rows are order[first] to order[last - 1], events first.
  struct Group {
    double time;
    Index first, last;
    /// Sums of weights.
    double at_risk, events, censored;
  };

  /// `time` may be on any scale, so residuals serve too.
  RiskSets(const ConstVectorRef& time, Span<std::uint8_t> event, const ConstVectorRef& weight);

  Indices order;
  std::vector<Group> groups;
};

Curve kaplan_meier(const RiskSets& sets);
/// The mean of the Kaplan-Meier distribution, with what censoring leaves over placed at the last time.
double restricted_mean(const RiskSets& sets);
Vector stute_weights(const RiskSets& sets, Span<std::uint8_t> event, const ConstVectorRef& weight);
/// NaN if no two rows can be compared.
double concordance(const RiskSets& sets, Span<std::uint8_t> event, const ConstVectorRef& weight,
                   const ConstVectorRef& risk);

}  // namespace survsel::detail
