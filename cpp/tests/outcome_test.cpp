#include "check.hpp"
#include "study.hpp"

namespace survsel::test {
namespace {

TEST(outcome, events_come_before_tied_censorings) {
  const std::vector<double> time{3, 1, 3, 2};
  const std::vector<std::uint8_t> event{0, 1, 1, 1};
  CHECK(close(stute_weights({time, event}), {0, 0.25, 0.25, 0.25}));
  CHECK(close(kaplan_meier({time, event}).y, {0.75, 0.5, 0.25}));
}

TEST(outcome, leurgans_stretches_the_steps_after_a_censoring) {
  const std::vector<double> time{std::exp(1), std::exp(2), std::exp(3), std::exp(5)};
  const std::vector<std::uint8_t> event{1, 0, 1, 1};
  CHECK(close(leurgans_response({time, event}), {1, 2, 3.5, 6.5}));
}

TEST(outcome, concordance_counts_the_pairs) {
  Study study(80, 1);
  for (double& time : study.time) time = std::ceil(time);
  for (double& risk : study.x) risk = std::round(3 * risk);
  double pairs = 0, ordered = 0;
  for (Index i = 0; i < 80; ++i) {
    for (Index j = 0; j < 80 && study.event[i]; ++j) {
      if (study.time[j] < study.time[i] || (study.time[j] == study.time[i] && study.event[j])) continue;
      pairs += 1;
      ordered += study.x[i] == study.x[j] ? 0.5 : study.x[i] > study.x[j];
    }
  }
  CHECK(close(concordance(study.outcome(), study.x), ordered / pairs));
}

}  // namespace
}  // namespace survsel::test
