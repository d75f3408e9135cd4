#include "solver/subset/branch_and_bound.hpp"

namespace survsel::detail {
namespace {

/// A subset must win by this share of the curvature, which is more than a Newton solver is off by.
constexpr double kClearWin = 1e-10;

class BranchAndBound {
 public:
  BranchAndBound(SubsetObjective& objective, Points& path, Index most_refits)
      : objective_(objective), path_(path), refits_left_(most_refits) {}

  /// Tries the sets of `size` or more that add some of `rest` to those chosen. `whole` is the fit of all of both.
  void extend(Index size, const SubsetFit& chosen, Indices rest, SubsetFit whole) {
    const Grouping& grouping = objective_.block.grouping;
    // Without its strongest group, what is left is soon ruled out.
    const auto strength = [&](Index group) {
      double square = 0;
      for (Index k = 0; k < length(whole.features); ++k) {
        if (grouping.group_of(whole.features[k]) == group) square += whole.coefficients[k] * whole.coefficients[k];
      }
      return square;
    };
    std::stable_sort(rest.begin(), rest.end(), [&](Index a, Index b) { return strength(a) < strength(b); });
    const bool goes_deeper = size + 1 < length(path_);
    while (!rest.empty() && refits_left_ > 0 && beats(whole, size)) {
      const Indices features = joined({chosen.features, {rest.back()}});
      rest.pop_back();
      const SubsetFit next = rest.empty() && goes_deeper ? whole : refit(features, chosen);
      if (beats(next, size)) path_[size] = point_of(next);
      if (!goes_deeper || rest.empty()) continue;
      extend(size + 1, next, rest, whole);
      whole = refit(joined({chosen.features, rest}), whole);
    }
  }

 private:
  bool beats(const SubsetFit& fit, Index size) const {
    return fit.objective < path_[size].objective - kClearWin * objective_.curvature;
  }
  SubsetFit refit(const Indices& features, const SubsetFit& near) {
    --refits_left_;
    return objective_.refit(objective_.block.whole(features), near);
  }

  SubsetObjective& objective_;
  Points& path_;
  Index refits_left_;
};

}  // namespace

void bound_subsets(SubsetObjective& objective, Points& path, Index most_refits) {
  if (length(path) < 2) return;
  const SubsetFit empty = objective.start();
  const Indices& all = objective.block.features();
  BranchAndBound(objective, path, most_refits)
      .extend(1, empty, objective.block.grouping.groups_of(all), objective.refit(all, empty));
}

}  // namespace survsel::detail
