#include "plan/subset_grid.hpp"

#include "solver/quadratic/exhaustive.hpp"
#include "solver/quadratic/global_moves.hpp"
#include "solver/subset/branch_and_bound.hpp"
#include "solver/subset/forward_swaps.hpp"
#include "tuning/criteria.hpp"

namespace survsel::detail {

std::vector<Points> SubsetGrid::search(bool folds, double ridge, Index max_size) {
  return workspace_.run([&](Index position) -> std::unique_ptr<Search> {
    if ((position > 0) != folds) return nullptr;
    GroupLimits limits;
    if (workspace_.problem.grouping.joins() && !options_.size) {
      const Cohort& cohort = workspace_.loss(position).cohort;
      limits = {ridge > 0 ? cohort.subjects() : cohort.events() / 2, workspace_.problem.grouping.uneven()};
    }
    // Under a ridge, swaps hardly change what a fold predicts, and would be most of the work.
    return std::make_unique<ForwardSwapSearch>(family_.make_objective(workspace_.block(position), ridge), max_size,
                                               folds && ridge > 0 ? 0 : options_.max_iter, limits);
  });
}

Points SubsetGrid::whole_path(double ridge, Index max_size) {
  const Grouping& grouping = workspace_.problem.grouping;
  const bool few = can_enumerate(workspace_.problem.choices(), max_size) && workspace_.screen().holds_all() &&
                   (options_.size || !grouping.uneven());
  if (family_.shape != LossShape::kQuadratic || !few || grouping.joins()) {
    Points points = search(false, ridge, max_size)[0];
    // About a second's work, as refits times rows.
    constexpr Index kMostRefitted = 3'000'000;
    if (few && family_.shape != LossShape::kRanks) {
      bound_subsets(*family_.make_objective(workspace_.block(0), ridge), points,
                    kMostRefitted / workspace_.problem.cohort.rows());
    }
    return points;
  }
  ActiveFit fit(workspace_.loss<QuadraticLoss>(0), workspace_.block(0), ridge);
  Points points;
  for (const Indices& features : enumerate_best(fit, max_size)) points.push_back(point_of(fit.fit(features)));
  return points;
}

RidgePaths SubsetGrid::fold_paths(double ridge, Index max_size) {
  RidgePaths result{ridge, search(true, ridge, max_size), {}};
  // A fold that has run out of columns stands in for the larger sizes with its last model.
  for (Index position = 1; position < workspace_.size(); ++position) {
    result.paths[position].resize(max_size + 1, Point(result.paths[position].back()));
  }
  result.out_of_fold = out_of_fold_agreement(workspace_, result.paths);
  return result;
}

void SubsetGrid::polish(Point& point, double ridge) {
  if (family_.shape != LossShape::kQuadratic || point.features.empty() || workspace_.problem.grouping.joins()) return;
  const auto& loss = workspace_.loss<QuadraticLoss>(0);
  workspace_.screen().include(point.features);
  ActiveFit objective(loss, workspace_.block(0), ridge);
  SubsetFit fit = objective.fit(point.features);
  const bool finished =
      GlobalMoves(workspace_.problem, workspace_.screen(), loss, objective).swap_to_optimum(fit, options_.max_iter, [] {
      });
  point = point_of(fit);
  point.converged = finished;
}

std::vector<double> SubsetGrid::ebic(Index position, const Points& points) {
  return information_scores(workspace_, position, points, Criterion::kEbic);
}

}  // namespace survsel::detail
