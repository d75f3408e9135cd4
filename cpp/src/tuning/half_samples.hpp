#pragma once

#include "runtime/algebra.hpp"
#include "survsel/stability.hpp"

namespace survsel::detail {

/// The half-samples of stability selection, and the tally of what they select. The fits between are the caller's.
class HalfSamples {
 public:
  HalfSamples(const Design& design, const Outcome& outcome, StabilityOptions options);

  Index size() const { return 2 * length(sides_); }
  /// The weight of every row in one half-sample.
  std::vector<double> weights(Index sample) const;

  void record(const Indices& selected);
  /// Once every half-sample is recorded.
  Stability tally() const;

 private:
  const StabilityOptions options_;
  std::vector<double> weights_;
  /// For each pair, the half that each row is in.
  std::vector<std::vector<bool>> sides_;
  std::vector<double> counts_;
};

}  // namespace survsel::detail
