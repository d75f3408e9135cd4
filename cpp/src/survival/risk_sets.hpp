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

/// How well risks order the pairs of rows that can be compared.
struct Agreement {
  /// For each row, over the pairs it is in: a half for each that is in order, minus a half for each that is not.
  Vector by_row;
  double pairs = 0;

  /// Harrell's C; a half if there are no pairs.
  double concordance() const { return 0.5 + (pairs > 0 ? by_row.sum() / (2 * pairs) : 0); }
  void operator+=(const Agreement& other) {
    by_row += other.by_row;
    pairs += other.pairs;
  }
};

Agreement agreement(const RiskSets& sets, Span<std::uint8_t> event, const ConstVectorRef& weight,
                    const ConstVectorRef& risk);

}  // namespace survsel::detail
