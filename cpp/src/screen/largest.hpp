#pragma once

#include <algorithm>

#include "runtime/algebra.hpp"

namespace survsel::detail {

/// Orders positions by falling score. The lower position wins a tie.
template <class Scores>
auto by_falling(const Scores& scores) {
  return [&scores](Index a, Index b) { return scores[a] > scores[b] || (scores[a] == scores[b] && a < b); };
}

/// The positions of the `count` largest scores above `least`, in no order.
template <class Scores>
Indices largest_unordered(const Scores& scores, Index count, double least) {
  Indices chosen;
  if (count <= 0) return chosen;
  const auto trim = [&] {
    std::nth_element(chosen.begin(), chosen.begin() + count - 1, chosen.end(), by_falling(scores));
    chosen.resize(count);
    least = scores[chosen.back()];
  };
  for (Index j = 0; j < length(scores); ++j) {
    if (!(scores[j] > least)) continue;
    chosen.push_back(j);
    if (length(chosen) == 2 * count + 16) trim();
  }
  if (length(chosen) > count) trim();
  return chosen;
}

/// The same, largest first.
template <class Scores>
Indices largest(const Scores& scores, Index count, double least) {
  Indices chosen = largest_unordered(scores, count, least);
  std::sort(chosen.begin(), chosen.end(), by_falling(scores));
  return chosen;
}

}  // namespace survsel::detail
