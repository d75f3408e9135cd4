#include <algorithm>

#include "survival/risk_sets.hpp"

namespace survsel::detail {
namespace {

/// A Fenwick tree: the weight added at ranks below a given one.
class RankSums {
 public:
  explicit RankSums(Index ranks) : nodes_(ranks + 1) {}

  void add(Index rank, double weight) {
    for (Index k = rank + 1; k < length(nodes_); k += k & -k) nodes_[k] += weight;
  }

  double below(Index rank) const {
    double sum = 0;
    for (Index k = rank; k > 0; k -= k & -k) sum += nodes_[k];
    return sum;
  }

 private:
  std::vector<double> nodes_;
};

}  // namespace

double concordance(const RiskSets& sets, Span<std::uint8_t> event, const ConstVectorRef& weight,
                   const ConstVectorRef& risk) {
  std::vector<double> levels = to_std(pick(risk, sets.order));
  std::sort(levels.begin(), levels.end());
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  const auto rank = [&](Index row) {
    return std::lower_bound(levels.begin(), levels.end(), risk[row]) - levels.begin();
  };

  RankSums later(length(levels));
  double concordant = 0, comparable = 0;
  for (auto group = sets.groups.rbegin(); group != sets.groups.rend(); ++group) {
    const auto for_rows = [&](bool events, const auto& action) {
      for (Index k = group->first; k < group->last; ++k) {
        if ((event[sets.order[k]] != 0) == events) action(sets.order[k]);
      }
    };
    const auto add = [&](Index row) { later.add(rank(row), weight[row]); };
    for_rows(false, add);
    for_rows(true, [&](Index row) {
      const Index level = rank(row);
      concordant += weight[row] * (later.below(level) + later.below(level + 1)) / 2;
      comparable += weight[row] * later.below(length(levels));
    });
    for_rows(true, add);
  }
  return comparable > 0 ? concordant / comparable : kNotApplicable;
}

}  // namespace survsel::detail
