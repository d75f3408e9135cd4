#include "solver/penalty.hpp"

#include <algorithm>

namespace survsel::detail {

double PenaltyTerms::slope(double size) const {
  switch (kind) {
    case Penalty::kMcp:
      return std::max(l1 - unit * size / gamma, 0.0);
    case Penalty::kScad:
      return std::clamp((gamma * l1 - unit * size) / (gamma - 1), 0.0, l1);
    case Penalty::kAdaptive:
      return l1 * l1 / (unit * size);
    default:
      return l1;
  }
}

Vector PenaltyTerms::slopes(const Indices& features) const {
  Vector values = Vector::Constant(length(features), only_weighted ? kInfinity : l1);
  for (Index k = 0; k < length(weighted); ++k) {
    const auto found = std::lower_bound(features.begin(), features.end(), weighted[k]);
    if (found != features.end() && *found == weighted[k]) values[found - features.begin()] = weights[k];
  }
  return values;
}

}  // namespace survsel::detail
