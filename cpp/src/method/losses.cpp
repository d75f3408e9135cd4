#include "method/losses.hpp"

#include "runtime/require.hpp"
#include "solver/gehan_descent.hpp"

namespace survsel::detail {
namespace {

constexpr double kGehanTolerance = 1e-4;

std::unique_ptr<PenalisedSolver> make_solver(const LossChoice& choice, Workspace& workspace, Index position) {
  const auto& loss = workspace.loss<GehanLoss>(position);
  const GehanLimits limits{choice.tol.value_or(kGehanTolerance), choice.max_iter};
  if (choice.solver == GehanSolver::kExact)
    return std::make_unique<GehanNewton>(loss, workspace.block(position), limits);
  return std::make_unique<GehanDescent>(loss, workspace.block(position), limits);
}

}  // namespace

Workspace::LossFactory LossChoice::factory(Problem& problem) const {
  require(tol.value_or(0.5) > 0 && tol.value_or(0.5) < 1, "tol must lie strictly between 0 and 1, got ",
          tol.value_or(0));
  require(max_iter >= 1, "max_iter must be at least 1, got ", max_iter);
  problem.cohort.warn_of_zero_times(problem.warnings);
  return [choice = *this, &problem](const Cohort& cohort) -> std::unique_ptr<Loss> {
    return gehan_loss(cohort, problem.kept, choice.tol.value_or(kGehanTolerance));
  };
}

std::vector<Points> LossChoice::penalised_paths(Workspace& workspace, const PenalisedPlan& plan) const {
  return workspace.run([&](Index k) {
    const PathOrigin origin{workspace.steepest_gradient(k), workspace.loss(k).unit};
    return std::make_unique<PenalisedSearch>(make_solver(*this, workspace, k), plan, origin);
  });
}

}  // namespace survsel::detail
