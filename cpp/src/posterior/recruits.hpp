#pragma once

#include "loss/cox.hpp"
#include "posterior/prior.hpp"
#include "screen/screen.hpp"

namespace survsel::detail {

/// What two passes over X say about every column, beside one model.
struct Prospects {
  /// `features` are in the screen's first block.
  Prospects(Problem& problem, Screen& screen, const CoxLoss& loss, const Indices& features, double slab,
            double tempering);

  /// The columns that would add most, and those that could best stand in for one of the model's.
  Indices recruits(Index count, Index most) const;

  /// The log Bayes factor of adding each column, and of swapping it in; minus infinity if it cannot be selected.
  Eigen::VectorXf adding, swapping;
  /// The share of its variance that the model's columns explain.
  Eigen::VectorXf explained;
};

}  // namespace survsel::detail
