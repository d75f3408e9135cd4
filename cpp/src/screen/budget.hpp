#pragma once

#include <optional>

#include "screen/problem.hpp"

namespace survsel::detail {

/// Steps a search may run ahead of the last verified one: a register of single-precision lanes, or two.
constexpr Index kShortRun = 16, kLongRun = 32;

/// Shares Options::memory out among the losses of a screen. Nearly all of it goes to vectors with an entry for each
/// row, so those are what it counts. A `size` is a number of columns in a model.
class Budget {
 public:
  /// Throws NotEnoughMemory if it is given a size that does not fit.
  Budget(const Problem& problem, Index n_losses, std::optional<Index> size = {});

  /// The largest size that fits.
  Index most_size() const { return most_size_; }
  /// Throws NotEnoughMemory unless each block may have so many columns, and models this size.
  void require(Index held, Index size) const;
  /// Beside models of this size: the steps that a search may run ahead, and the other columns that a block may have.
  Index steps(Index size) const;
  Index room(Index size) const;

 private:
  /// In bytes, without the other columns and the steps.
  double needed(Index size) const;
  /// The vectors that each loss has left for those.
  double left(Index size) const;

  const Problem& problem_;
  const double n_losses_, vector_bytes_, n_running_;
  const Index planned_size_;
  Index most_size_ = 0;
};

}  // namespace survsel::detail
