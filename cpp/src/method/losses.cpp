#include "method/losses.hpp"

#include "loss/additive.hpp"
#include "loss/least_squares.hpp"
#include "solver/coordinate_descent.hpp"
#include "solver/gehan_descent.hpp"
#include "solver/gehan_newton.hpp"

namespace survsel::detail {

SolverLimits LossChoice::limits() const { return {tol.value_or(kind == LossKind::kGehan ? 1e-4 : 1e-6), max_iter}; }

Workspace::LossFactory LossChoice::factory(Problem& problem) const {
  require_limits(limits());
  if (kind != LossKind::kAdditive) problem.cohort.warn_of_zero_times(problem.warnings);
  return [choice = *this, &kept = problem.kept](const Cohort& cohort) -> std::unique_ptr<Loss> {
    if (choice.kind == LossKind::kGehan) return gehan_loss(cohort, kept, choice.limits().tol);
    if (choice.kind == LossKind::kAdditive) return std::make_unique<AdditiveLoss>(cohort, kept);
    auto loss = (choice.kind == LossKind::kStute ? stute_loss : leurgans_loss)(cohort, kept, choice.fit_intercept);
    loss->standardisation = cohort_standardisation(cohort);
    return loss;
  };
}

std::unique_ptr<PenalisedSolver> LossChoice::make_solver(Workspace& workspace, Index position) const {
  const Block& block = workspace.block(position);
  if (kind != LossKind::kGehan) {
    return std::make_unique<CoordinateDescent>(workspace.loss<QuadraticLoss>(position), block, limits());
  }
  const auto& loss = workspace.loss<GehanLoss>(position);
  if (solver == GehanSolver::kExact) return std::make_unique<GehanNewton>(loss, block, limits());
  return std::make_unique<GehanDescent>(loss, block, limits());
}

std::vector<Points> LossChoice::penalised_paths(Workspace& workspace, const PenalisedPlan& plan) const {
  return workspace.run([&](Index k) {
    const PathOrigin origin{workspace.steepest_gradient(k), workspace.loss(k).unit};
    return std::make_unique<PenalisedSearch>(make_solver(workspace, k), plan, origin);
  });
}

}  // namespace survsel::detail
