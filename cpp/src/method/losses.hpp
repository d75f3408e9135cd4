#pragma once

#include "solver/penalised_path.hpp"
#include "tuning/workspace.hpp"

namespace survsel::detail {

/// A loss by name, on columns of unit variance, and the solver of its penalised fits.
struct LossChoice {
  LossKind kind;
  bool fit_intercept = true;
  GehanSolver solver = GehanSolver::kExact;
  /// Unset: the solver's default.
  std::optional<double> tol = {};
  int max_iter = 10000;

  /// Checks the choice, and adds the warnings that go with it.
  Workspace::LossFactory factory(Problem& problem) const;
  SolverLimits limits() const;
  std::unique_ptr<PenalisedSolver> make_solver(Workspace& workspace, Index position) const;
  std::vector<Points> penalised_paths(Workspace& workspace, const PenalisedPlan& plan) const;
};

}  // namespace survsel::detail
