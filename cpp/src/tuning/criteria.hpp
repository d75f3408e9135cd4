#pragma once

#include "tuning/workspace.hpp"

namespace survsel::detail {

/// The folds that a criterion needs: none, unless it is cross-validation.
std::vector<Split> splits_for(Problem& problem, Criterion criterion);

/// The EBIC or HBIC of each point found on one loss.
std::vector<double> information_scores(Workspace& workspace, Index position, const Points& points, Criterion criterion);

/// For each position on a path, the held-out scores of the folds' points at that position,
/// summed. Infinite where a fold's path is shorter.
std::vector<double> cross_validation_scores(Workspace& workspace, const std::vector<Points>& paths, Index n_points);

/// The fit at the point of the whole cohort's path that the criterion prefers.
Fit choose(Workspace& workspace, const std::vector<Points>& paths, Criterion criterion);

/// The fit at `best`. `scores` has an entry per point, or none.
Fit assemble(Workspace& workspace, const Points& points, const std::vector<double>& scores, Index best);

/// The position of the first lowest score.
Index lowest(const std::vector<double>& scores);

}  // namespace survsel::detail
