// Judging and rescaling models by what the folds' fits predict for the rows they did not see.
#pragma once

#include "tuning/workspace.hpp"

namespace survsel::detail {

/// For each position on the folds' paths, up to the end of the shortest, their agreement with the held-out rows.
std::vector<Agreement> out_of_fold_agreement(Workspace& workspace, const std::vector<Points>& paths);

/// How much higher one concordance is than another on the same pairs.
struct Advantage {
  Advantage(const Agreement& challenger, const Agreement& incumbent, const Cohort& cohort);
  /// What is left of the difference after this many standard errors.
  double beyond(double errors) const { return difference - errors * standard_error; }

  double difference;
  double standard_error;
};

/// Regresses the outcome on the kept columns and on what the folds' points, one for each, predict from their
/// selected features. Sets the fit's `calibrated` model from the slopes, and its `baseline` from that regression.
void calibrate(Workspace& workspace, const Points& fold_points, const Point& whole, Fit& fit);

/// Makes the calibrated model, if there is one, the chosen one, and rescales the rest of the path alike.
void adopt_calibration(Fit& fit, const Indices& keep);

}  // namespace survsel::detail
