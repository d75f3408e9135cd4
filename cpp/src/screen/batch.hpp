#pragma once

#include "screen/screen.hpp"

namespace survsel::detail {

/// The unverified claims of one search, and what a pass found out about them.
struct Screen::Batch {
  std::vector<Claim> claims;
  Index horizon = kShortRun;
  /// Rounds in a row in which the very first claim was false.
  int stalls = 0;

  /// The number of claims that hold before the first false one.
  Index upheld = 0;
  /// For each column of X: a bit for each claim whose threshold it reaches, and how close it is to being
  /// needed next, where 1 is at the threshold.
  std::vector<std::uint32_t> reached;
  Eigen::VectorXf urgency;

  /// Sets those two for some columns. excess(k)[j] times scale(j) is a column's steepness over the threshold of claim
  /// k.
  template <class Excess, class Scale>
  void judge(Index first, Index count, const Excess& excess, const Scale& scale);
};

}  // namespace survsel::detail
