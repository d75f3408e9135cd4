// Scores of the points on a path. Lower is better.
#pragma once

#include "tuning/workspace.hpp"

namespace survsel::detail {

/// The EBIC or HBIC of a model of these features and this predictor.
double information_criterion(Criterion criterion, const Problem& problem, const Loss& loss, const Vector& predictor,
                             const Indices& features);

/// The EBIC or HBIC of each point found on one loss.
std::vector<double> information_scores(Workspace& workspace, Index position, const Points& points, Criterion criterion);

/// For each position on a path, the held-out scores of the folds' points at that position,
/// summed. Infinite where a fold's path is shorter.
std::vector<double> cross_validation_scores(Workspace& workspace, const std::vector<Points>& paths, Index n_points);

/// The position of the first lowest score.
Index lowest(const std::vector<double>& scores);

}  // namespace survsel::detail
