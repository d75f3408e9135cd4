#include "signature/taming.hpp"

#include <array>

#include "design/columns.hpp"
#include "design/operands.hpp"
#include "runtime/parallel.hpp"

namespace survsel::detail {
namespace {

constexpr Transform kUnchanged{-kInfinity, kInfinity, false};
/// The share of the subjects beyond each bound.
constexpr double kTail = 0.025;
constexpr Index kSampledColumns = 256, kSampledEntries = Index{1} << 20;
constexpr double kLeastLargestCount = 100, kLeastSkewness = 1, kLeastShareOfCounts = 0.9;

/// Indicators, genotypes with their imputed mean, and grades have no outliers.
bool has_few_values(const Vector& values) {
  std::array<double, 4> seen{values[0], values[0], values[0], values[0]};
  std::size_t count = 1;
  for (const double value : values) {
    if ((value == seen[0]) | (value == seen[1]) | (value == seen[2]) | (value == seen[3])) continue;
    if (count == seen.size()) return false;
    seen[count++] = value;
  }
  return true;
}

/// The first value, in this order, that is not wholly within the tail.
template <class Before>
double tail_bound(const Vector& values, const Vector& shares, const Indices& places, const Before& before) {
  Indices first(static_cast<Index>(std::min(kTail / shares.minCoeff() + 2, static_cast<double>(values.size()))));
  std::partial_sort_copy(places.begin(), places.end(), first.begin(), first.end(),
                         [&](Index a, Index b) { return before(values[a], values[b]); });
  double share = 0;
  for (const Index place : first) {
    share += shares[place];
    if (share > kTail + 1e-12) return values[place];
  }
  return values[first.back()];
}

}  // namespace

bool looks_like_counts(const Problem& problem) {
  const Indices rows = nonzero(problem.cohort.weight), kept = sorted(problem.options.keep);
  const Vector shares = pick(problem.cohort.weight, rows) / problem.cohort.subjects();
  Indices sample;
  const Index affordable = std::clamp(kSampledEntries / problem.cohort.rows(), kSampledColumns / 8, kSampledColumns);
  for (Index k = 0, count = std::min(affordable, problem.columns()); k < count; ++k) {
    const Index column = k * problem.columns() / count;
    if (!std::binary_search(kept.begin(), kept.end(), column)) sample.push_back(column);
  }
  double varied = 0, never_negative = 0, skewed = 0, largest = 0;
  const Matrix raw = problem.storage.gather(sample);
  for (Index j = 0; j < raw.cols(); ++j) {
    const Vector values = pick(raw.col(j), rows);
    if (values.minCoeff() == values.maxCoeff()) continue;
    const Eigen::ArrayXd centred = values.array() - shares.dot(values);
    ++varied;
    never_negative += values.minCoeff() >= 0;
    skewed +=
        shares.dot(centred.cube().matrix()) > kLeastSkewness * std::pow(shares.dot(centred.square().matrix()), 1.5);
    largest = std::max(largest, values.maxCoeff());
  }
  return largest > kLeastLargestCount && never_negative >= kLeastShareOfCounts * varied && 2 * skewed > varied;
}

TamedStorage::TamedStorage(Problem& problem, bool preprocess)
    : Storage(problem.storage.rows(), problem.columns()), raw_(problem.storage) {
  if (!preprocess) return;
  const Indices used = nonzero(problem.cohort.weight), places = all_positions(length(used));
  const Vector shares = pick(problem.cohort.weight, used) / problem.cohort.subjects();
  const bool counts = looks_like_counts(problem);
  transforms_.assign(columns(), kUnchanged);
  problem.count_pass();
  raw_.for_each_portion([&](Index first, const Matrix& raw) {
    for (Index j = 0; j < raw.cols(); ++j) {
      if (!std::isfinite(raw.col(j).squaredNorm())) problem.reject_column(first + j);
      const Vector values = pick(raw.col(j), used);
      Transform& own = transforms_[first + j];
      if (counts && values.minCoeff() >= 0) own = {0, kInfinity, true};
      if (has_few_values(values)) continue;
      const double low = tail_bound(values, shares, places, std::less<>()),
                   high = tail_bound(values, shares, places, std::greater<>());
      if (low < high) own = {low, high, own.log};
    }
  });
  for (const Index column : problem.options.keep) transforms_[column] = kUnchanged;
  if (std::all_of(transforms_.begin(), transforms_.end(), [](const Transform& own) { return own.low == -kInfinity; }))
    transforms_ = {};
}

Transform TamedStorage::transform(Index column) const {
  if (!changes()) return kUnchanged;
  const Transform& own = transforms_[column];
  if (!std::binary_search(unbounded_.begin(), unbounded_.end(), column)) return own;
  return own.log ? Transform{0, kInfinity, true} : kUnchanged;
}

Matrix TamedStorage::gather(const Indices& wanted) const {
  Matrix values = raw_.gather(wanted);
  if (!changes()) return values;
  parallel_for(values.cols(), 2.0 * static_cast<double>(values.size()),
               [&](Index j) { apply(transform(wanted[j]), values.col(j)); });
  return values;
}

void TamedStorage::sweep_together(const Passes& passes) const {
  if (!changes()) return raw_.sweep_together(passes);
  for (const Pass& pass : passes) {
    const Operands operands(pass.request, false);
    for_each_portion([&](Index first, const Matrix& values) { operands.sweep_copies(values, first, pass); });
  }
}

}  // namespace survsel::detail
