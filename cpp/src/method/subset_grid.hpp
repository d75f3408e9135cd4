#pragma once

#include "method/losses.hpp"
#include "solver/subset_objective.hpp"
#include "tuning/out_of_fold.hpp"

namespace survsel::detail {

/// BestSubset's paths over the sizes, at one ridge.
struct RidgePaths {
  double ridge = 0;
  /// By position in the workspace; empty where none was asked for.
  std::vector<Points> paths;
  /// By size.
  std::vector<Agreement> out_of_fold;
};

/// Runs BestSubset's search on the losses of a workspace.
class SubsetGrid {
 public:
  SubsetGrid(Workspace& workspace, const BestSubsetOptions& options) : workspace_(workspace), options_(options) {}

  /// The whole cohort's path. With a quadratic loss and few columns, it is the exact one.
  Points whole_path(double ridge, Index max_size);
  /// The folds' paths and their agreement.
  RidgePaths fold_paths(double ridge, Index max_size);
  /// With a quadratic loss, swaps until no column of X can improve a point of the whole cohort.
  void polish(Point& point, double ridge);
  /// The EBIC of each point.
  std::vector<double> ebic(Index position, const Points& points);

 private:
  std::unique_ptr<SubsetObjective> objective(Index position, double ridge);
  std::vector<Points> search(bool folds, double ridge, Index max_size);

  Workspace& workspace_;
  const BestSubsetOptions& options_;
};

}  // namespace survsel::detail
