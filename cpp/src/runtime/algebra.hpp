#pragma once

#include <Eigen/Core>
#include <limits>
#include <vector>

#include "survsel/types.hpp"

namespace survsel::detail {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using VectorRef = Eigen::Ref<Vector>;
using ConstVectorRef = Eigen::Ref<const Vector>;
using Indices = std::vector<Index>;

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kNotApplicable = std::numeric_limits<double>::quiet_NaN();

template <class Container>
Index length(const Container& values) {
  return static_cast<Index>(values.size());
}

inline Span<double> span(const Vector& values) { return {values.data(), values.size()}; }
inline Eigen::Map<const Vector> view(Span<double> values) { return {values.data(), values.size()}; }
inline std::vector<double> to_std(const Vector& values) { return {values.begin(), values.end()}; }

/// The entries of `values` at `positions`.
inline Vector pick(const ConstVectorRef& values, const Indices& positions) {
  Vector picked(length(positions));
  for (Index i = 0; i < picked.size(); ++i) picked[i] = values[positions[i]];
  return picked;
}

}  // namespace survsel::detail
