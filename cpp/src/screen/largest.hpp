#pragma once

#include <algorithm>

#include "runtime/algebra.hpp"

namespace survsel::detail {

/// The positions of the `count` largest scores above `least`, largest first. The lower position wins a tie.
template <class Scores>
Indices largest(const Scores& scores, Index count, double least) {
  Indices chosen;
  if (count <= 0) return chosen;
  const auto before = [&](Index a, Index b) { return scores[a] > scores[b] || (scores[a] == scores[b] && a < b); };
  const auto trim = [&] {
    std::nth_element(chosen.begin(), chosen.begin() + count - 1, chosen.end(), before);
    chosen.resize(count);
    least = scores[chosen.back()];
  };
  for (Index j = 0; j < length(scores); ++j) {
    if (!(scores[j] > least)) continue;
    chosen.push_back(j);
    if (length(chosen) == 2 * count + 16) trim();
  }
  if (length(chosen) > count) trim();
  std::sort(chosen.begin(), chosen.end(), before);
  return chosen;
}

}  // namespace survsel::detail
