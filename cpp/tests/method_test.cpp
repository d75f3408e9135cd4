#include <algorithm>

#include "check.hpp"
#include "study.hpp"

namespace survsel::test {
namespace {

bool holds_the_signal(const std::vector<Index>& support) {
  return support.size() >= 3 && support[0] == 0 && support[1] == 1 && support[2] == 2;
}

// Wide enough that X does not fit in a block, so passes are verified and blocks refilled.
TEST(method, each_finds_the_signal_on_any_number_of_threads) {
  const Study study(130, 420);
  for (const Method& method : all_methods()) {
    Options options = three_folds();
    options.keep = {7};
    options.threads = 1;
    const Fit alone = method(study.design(), study.outcome(), options);
    options.threads = 3;
    const Fit shared = method(study.design(), study.outcome(), options);
    CHECK(holds_the_signal(alone.model.support));
    CHECK(std::count(alone.model.support.begin(), alone.model.support.end(), 7) == 1);
    CHECK(shared.model.support == alone.model.support && shared.model.coefficients == alone.model.coefficients);
  }
}

TEST(method, predictions_rank_new_rows_and_agree_with_each_other) {
  const Study train(100, 8), test(30, 8, 1);
  for (const Method& method : all_methods()) {
    const Fit fit = method(train.design(), train.outcome(), three_folds());
    if (fit.path.empty()) continue;
    CHECK(fit.converged);
    CHECK(concordance(test.outcome(), predict_risk(fit, test.design())) > 0.8);
    const std::vector<double> times = predict_time(fit, test.design(), 0.2);
    for (Index i = 0; i < 30; ++i) {
      const std::vector<double> around{0, 0.999 * times[i], times[i], 1e300};
      const std::vector<double> all = predict_survival(fit, test.design(), around);
      const double* curve = &all[4 * i];
      CHECK(curve[0] == 1 && curve[1] > 0.8 && (curve[2] <= 0.8 + 1e-8 || curve[3] > 0.8) && curve[3] >= 0);
    }
  }
}

TEST(method, an_exact_model_is_recovered) {
  Study study(40, 50);
  for (Index i = 0; i < 40; ++i) study.time[i] = std::exp(1 + 2 * study.x[50 * i + 9] - 0.5 * study.x[50 * i + 30]);
  SdarOptions options;
  options.size = 2;
  const Model model = sdar(study.design(), study.outcome(), options).model;
  CHECK(model.support == std::vector<Index>{9, 30});
  CHECK(close(model.coefficients, {2, -0.5}, 1e-10) && close(model.intercept, 1, 1e-10));
}

TEST(method, greedy_descent_cannot_beat_the_gap_of_the_exact_solver) {
  const Study study(30, 6);
  PenalizedOptions options;
  options.loss = LossKind::kGehan;
  options.alpha = 0.05;
  const auto objective = [&](const Fit& fit) {
    const std::vector<double> risks = predict_risk(fit, study.design());
    double value = 0;
    for (Index i = 0; i < 30; ++i) {
      for (Index j = 0; j < 30 && study.event[i]; ++j) {
        value += std::max(std::log(study.time[j] / study.time[i]) + risks[j] - risks[i], 0.0) / 900;
      }
    }
    for (std::size_t k = 0; k < fit.model.support.size(); ++k) {
      double mean = 0, square = 0;
      for (Index i = 0; i < 30; ++i) {
        mean += study.x[6 * i + fit.model.support[k]] / 30;
        square += std::pow(study.x[6 * i + fit.model.support[k]], 2) / 30;
      }
      value += 0.05 * std::abs(fit.model.coefficients[k]) * std::sqrt(square - mean * mean);
    }
    return value;
  };
  const double exact = objective(penalized(study.design(), study.outcome(), options));
  options.solver = GehanSolver::kCoordinateDescent;
  const double greedy = objective(penalized(study.design(), study.outcome(), options));
  CHECK(greedy >= exact * (1 - 1e-4) && greedy < 1.2 * exact);
}

TEST(method, groups_enter_whole_within_a_small_memory) {
  const Study study(130, 420);
  std::vector<Index> labels(420);
  for (Index j = 0; j < 420; ++j) labels[j] = j % 140;
  const auto check = [&](auto method, auto options, LossKind loss) {
    static_cast<Options&>(options) = three_folds();
    options.loss = loss;
    options.feature_groups = labels;
    options.max_size = 5;
    const Model roomy = method(study.design(), study.outcome(), options).model;
    CHECK(holds_the_signal(roomy.support));
    for (const Index j : roomy.support) {
      CHECK(std::count(roomy.support.begin(), roomy.support.end(), (j + 140) % 420) == 1);
    }
    options.memory = 3e6;
    CHECK(method(study.design(), study.outcome(), options).model.support == roomy.support);
  };
  for (const LossKind loss : {LossKind::kStute, LossKind::kCox, LossKind::kGehan}) {
    check(best_subset, BestSubsetOptions(), loss);
    check(penalized, PenalizedOptions(), loss);
  }
}

TEST(method, stability_counts_complementary_halves) {
  const Study study(81, 20);
  std::vector<double> seen(81);
  SdarOptions four;
  four.size = 4;
  const auto select = [&](const Design& design, const Outcome& half) {
    for (Index i = 0; i < 81; ++i) seen[i] += half.weight[i];
    return sdar(design, half, four).model.support;
  };
  StabilityOptions options;
  options.n_resamples = 19;
  options.threshold = 0.9;
  const Stability stable = stability_selection(study.design(), study.outcome(), select, options);
  CHECK(seen == std::vector<double>(81, 10));
  CHECK(stable.support == std::vector<Index>{0, 1, 2});
  CHECK(close(stable.expected_false, 16 / (0.8 * 20)));
}

}  // namespace
}  // namespace survsel::test
