#include "solver/active_fit.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/parallel.hpp"

namespace survsel::detail {

ActiveFit::ActiveFit(const QuadraticLoss& loss, const Block& block)
    : block_(block), response_(loss.null_residual()), curvature_(loss.curvature()) {}

SubsetFit ActiveFit::fit(const Indices& features) {
  Indices wanted = features;
  std::sort(wanted.begin(), wanted.end());
  for (Index place = length(features_) - 1; place >= 0; --place) {
    if (!std::binary_search(wanted.begin(), wanted.end(), features_[place])) remove(place);
  }
  Indices held = features_, added;
  std::sort(held.begin(), held.end());
  for (const Index feature : features) {
    if (!std::binary_search(held.begin(), held.end(), feature)) added.push_back(feature);
  }
  add(added);

  const Index size = length(features_);
  const auto triangle = factor_.topLeftCorner(size, size).triangularView<Eigen::Upper>();
  const Vector half = triangle.transpose().solve(targets_.head(size));
  return {features_, triangle.solve(half), -half.squaredNorm() / 2};
}

Vector ActiveFit::residual(const SubsetFit& fit) const {
  Vector residual = response_;
  add_combination(block_.columns(fit.features), -fit.coefficients, residual);
  return residual;
}

void ActiveFit::remove(Index place) {
  check_interrupt();
  const Index size = length(features_) - 1;
  features_.erase(features_.begin() + place);
  // Each later column moves left and takes the earlier rotations; a new one clears its entry below the
  // diagonal.
  std::vector<std::pair<double, double>> rotations;
  for (Index j = place; j < size; ++j) {
    targets_[j] = targets_[j + 1];
    auto column = factor_.col(j);
    column.head(j + 2) = factor_.col(j + 1).head(j + 2);
    for (Index i = place; i < j; ++i) {
      const auto [cosine, sine] = rotations[i - place];
      const double upper = column[i], lower = column[i + 1];
      column[i] = cosine * upper + sine * lower;
      column[i + 1] = cosine * lower - sine * upper;
    }
    const double radius = std::sqrt(column[j] * column[j] + column[j + 1] * column[j + 1]);
    rotations.emplace_back(column[j] / radius, column[j + 1] / radius);
    column[j] = radius;
  }
}

void ActiveFit::add(const Indices& added) {
  if (added.empty()) return;
  const Index n_held = length(features_), most = n_held + length(added);
  if (most > factor_.cols()) {
    factor_.conservativeResize(2 * most, 2 * most);
    targets_.conservativeResize(2 * most);
  }
  const Columns fresh = block_.columns(added);
  Columns all = block_.columns(features_);
  all.insert(all.end(), fresh.begin(), fresh.end());
  all.push_back(response_.data());
  const Matrix products = cross(all, fresh, response_.size());

  Indices places(n_held);
  for (Index k = 0; k < n_held; ++k) places[k] = k;
  for (Index k = 0; k < length(added); ++k) {
    check_interrupt();
    const Index size = length(features_);
    Vector column = pick(products.col(k), places);
    factor_.topLeftCorner(size, size).triangularView<Eigen::Upper>().transpose().solveInPlace(column);
    const double norm = products(n_held + k, k), pivot = norm - column.squaredNorm();
    if (pivot <= 1e-10 * std::max(norm, curvature_)) continue;
    factor_.col(size).head(size) = column;
    factor_(size, size) = std::sqrt(pivot);
    targets_[size] = products(most, k);
    features_.push_back(added[k]);
    places.push_back(n_held + k);
  }
}

}  // namespace survsel::detail
