// Each method is a function from a design, an outcome and its options to a Fit, tuning included.
#pragma once

#include <optional>

#include "survsel/design.hpp"
#include "survsel/fit.hpp"
#include "survsel/options.hpp"

namespace survsel {

struct PdasOptions : Options {
  /// The price of a feature in sum(w r^2) / 2 + alpha * size, with w the Stute weights. Unset: tune it.
  std::optional<double> alpha;
  /// The path has at most n_alphas points, each `decay` times the one before.
  int n_alphas = 200;
  double decay = 0.9;
  /// The path ends before a larger model. Unset: n / log(p), and at most half the events.
  std::optional<Index> max_size;
  Criterion criterion = Criterion::kEbic;
  bool fit_intercept = true;
  /// Least-squares fits allowed at one alpha.
  int max_iter = 100;
};

/// The primal-dual active set method of Su, Liu and Kang (2024).
Fit pdas(const Design& design, const Outcome& outcome, const PdasOptions& options = {});

struct SdarOptions : Options {
  /// The number of features. Unset: tune it over 0, step, 2 * step, ... up to max_size.
  std::optional<Index> size;
  Index step = 1;
  /// Unset: n / log(p), and at most half the events.
  std::optional<Index> max_size;
  /// The weight of the gradient against the coefficients when the support is chosen, in (0, 1].
  double tau = 1;
  /// The path ends once the weighted root mean square residual is at most this.
  double tol = 0;
  Criterion criterion = Criterion::kEbic;
  bool fit_intercept = true;
  /// Least-squares fits allowed at one size.
  int max_iter = 100;
};

/// Support detection and root finding, after Feng, Huang, Jiao and Zhang (2022).
Fit sdar(const Design& design, const Outcome& outcome, const SdarOptions& options = {});

}  // namespace survsel
