#include "tuning/half_samples.hpp"

#include "screen/problem.hpp"
#include "tuning/random.hpp"

namespace survsel::detail {

HalfSamples::HalfSamples(const Design& design, const Outcome& outcome, StabilityOptions options)
    : options_(std::move(options)), counts_(design.columns()) {
  require(options_.n_resamples >= 2, "n_resamples must be at least 2, got ", options_.n_resamples);
  require(options_.threshold > 0.5 && options_.threshold <= 1, "threshold must be above 0.5 and at most 1, got ",
          options_.threshold);
  Options checked;
  checked.keep = options_.keep;
  const Problem problem(design, outcome, checked);
  const Cohort& cohort = problem.cohort;
  require(cohort.event_rows() >= 4, "the outcome has ", cohort.event_rows(),
          " events; stability selection needs at least 4");
  weights_ = to_std(outcome.weight.empty() ? cohort.weight : view(outcome.weight));

  // Starting from the order of time makes the halves independent of the order of the rows, apart from ties.
  Indices events, censored;
  for (const Index row : cohort.risk_sets().order) (cohort.event[row] ? events : censored).push_back(row);
  std::mt19937_64 generator(options_.seed);
  sides_.assign(options_.n_resamples / 2 + options_.n_resamples % 2, std::vector<bool>(cohort.rows()));
  for (std::vector<bool>& side : sides_) {
    shuffle(events, generator);
    shuffle(censored, generator);
    const Indices order = joined({events, censored});
    for (Index k = 1; k < length(order); k += 2) side[order[k]] = true;
  }
}

std::vector<double> HalfSamples::weights(Index sample) const {
  const std::vector<bool>& side = sides_.at(sample / 2);
  std::vector<double> half = weights_;
  for (Index row = 0; row < length(half); ++row) half[row] *= side[row] == (sample % 2 == 1);
  return half;
}

void HalfSamples::record(const Indices& selected) {
  Index before = -1;
  for (const Index column : sorted(selected)) {
    require(column > before && column < length(counts_), "a half-sample selected column ", column,
            ", which it names twice or X does not have");
    ++counts_[before = column];
  }
}

Stability HalfSamples::tally() const {
  Stability result;
  double selected = 0;
  for (Index column = 0; column < length(counts_); ++column) {
    result.frequencies.push_back(counts_[column] / static_cast<double>(size()));
    if (result.frequencies.back() >= options_.threshold) result.support.push_back(column);
    selected += counts_[column];
  }
  for (const Index column : options_.keep) selected -= counts_[column];
  selected /= static_cast<double>(size());
  const auto candidates = static_cast<double>(std::max<Index>(length(counts_) - length(options_.keep), 1));
  result.expected_false = selected * selected / ((2 * options_.threshold - 1) * candidates);
  return result;
}

}  // namespace survsel::detail
