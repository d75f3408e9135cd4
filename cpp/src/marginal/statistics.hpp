// How strongly one column alone goes with the outcome. docs/methods.md has the formulas.
#pragma once

#include <functional>

#include "survival/cohort.hpp"

namespace survsel::detail {

/// Takes a standardised column, with an entry per row of Cohort::risk_sets().order. Higher is stronger.
using ColumnStatistic = std::function<double(const Vector&)>;

ColumnStatistic fast_statistic(const Cohort& cohort);
ColumnStatistic crsis_statistic(const Cohort& cohort);
ColumnStatistic csirs_statistic(const Cohort& cohort);
ColumnStatistic cris_statistic(const Cohort& cohort);
ColumnStatistic cox_statistic(const Cohort& cohort);
ColumnStatistic distance_statistic(const Cohort& cohort);

}  // namespace survsel::detail
