#include <algorithm>

#include "check.hpp"
#include "study.hpp"

namespace survsel::test {
namespace {

void check_refused(const std::function<void(Study&, Options&)>& spoil, const std::string& words) {
  Study study(30, 5);
  Options options = three_folds();
  spoil(study, options);
  for (const Method& method : all_methods()) {
    CHECK(refuses([&] { method(study.design(), study.outcome(), options); }, words));
  }
}

TEST(input, every_method_names_what_is_wrong) {
  check_refused([](Study& study, Options&) { study.time[4] = -1; }, "row 4 is negative");
  check_refused([](Study& study, Options&) { study.time[4] = NAN; }, "row 4");
  check_refused([](Study& study, Options&) { study.time.assign(30, 2); }, "all times are equal");
  check_refused([](Study& study, Options&) { study.event[6] = 2; }, "row 6 is 2");
  check_refused([](Study& study, Options&) { study.event.assign(30, 0); }, "0 events");
  check_refused([](Study& study, Options&) { study.event.pop_back(); }, "29 event indicators");
  check_refused([](Study& study, Options&) { study.weight.assign(30, -1); }, "sample_weight in row 0");
  check_refused([](Study& study, Options&) { --study.layout.rows; }, "X has 29 rows");
  check_refused([](Study& study, Options&) { study.x[13] = INFINITY; }, "column 3 of X has infinity in row 2");
  check_refused([](Study&, Options& options) { options.keep = {5}; }, "keep names column 5");
  check_refused([](Study&, Options& options) { options.threads = -1; }, "threads");
}

TEST(input, a_design_checks_its_arrays) {
  const std::vector<std::int64_t> starts{0, 1}, rows{3};
  const std::vector<double> values{1};
  const std::vector<std::uint8_t> codes(5);
  CHECK(refuses([&] { Design::sparse<double, std::int64_t>(3, starts, rows, values); }, "row index"));
  CHECK(refuses([&] { Design::sparse<double, std::int64_t>(4, starts, rows, {}); }, "column starts"));
  CHECK(refuses([&] { Design::sparse<double, std::int64_t>(4, {}, rows, values); }, "columns"));
  CHECK(refuses([&] { Design::genotypes(codes, 5); }, "whole variants"));
  CHECK(refuses([&] { Design::genotypes(codes, 0); }, "whole variants"));
  CHECK(refuses([&] { Design::dense(static_cast<double*>(nullptr), Layout::row_major(2, 2)); }, "null"));
}

TEST(input, predictions_and_stability_check_theirs) {
  Study study(30, 5);
  const Fit fit = sdar(study.design(), study.outcome());
  const std::vector<double> negative{-1};
  const auto beyond = [](const Design&, const Outcome&) { return std::vector<Index>{5}; };
  CHECK(refuses([&] { predict_risk(fit, Study(3, 4).design()); }, "made on 5"));
  CHECK(refuses([&] { predict_time(fit, study.design(), 1); }, "quantile"));
  CHECK(refuses([&] { predict_survival(fit, study.design(), negative); }, "from 0 on"));
  CHECK(refuses([&] { stability_selection(study.design(), study.outcome(), beyond); }, "column 5"));
  study.x[5] = NAN;
  CHECK(refuses([&] { predict_risk(fit, study.design()); }, "column 0 of X has NaN in row 1"));
}

/// A few rows of coarse values: ties, times of 0, constant and equal columns, and weights of 0 come by chance.
Study degenerate_study(Random& random) {
  const Index rows = 3 + random.below(12), columns = 1 + random.below(7);
  Study study(rows, columns);
  const Index levels = 1 + random.below(3);
  for (double& value : study.x) value = static_cast<double>(random.below(levels));
  for (double& time : study.time) time = static_cast<double>(random.below(4));
  for (Index i = 0; i < rows && columns % 2; ++i) study.weight.push_back(static_cast<double>(random.below(3)));
  return study;
}

TEST(input, degenerate_data_gets_a_finite_fit_or_an_error) {
  const auto finite = [](const std::vector<double>& values) {
    return std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); });
  };
  Random random(0);
  int fitted = 0, refused = 0;
  for (int round = 0; round < 40; ++round) {
    const Study study = degenerate_study(random);
    Options options = three_folds();
    if (round % 3 == 0) options.keep = {0};
    for (const Method& method : all_methods()) {
      Fit fit;
      try {
        fit = method(study.design(), study.outcome(), options);
      } catch (const std::invalid_argument&) {
        ++refused;
        continue;
      }
      ++fitted;
      if (fit.path.empty()) continue;
      CHECK(finite(predict_risk(fit, study.design())) && finite(predict_time(fit, study.design())));
      CHECK(finite(predict_survival(fit, study.design(), study.time)));
    }
  }
  CHECK(fitted > refused);
}

}  // namespace
}  // namespace survsel::test
