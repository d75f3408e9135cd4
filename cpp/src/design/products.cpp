#include "design/products.hpp"

#include <algorithm>

#include "design/kernels.hpp"
#include "runtime/parallel.hpp"

namespace survsel::detail {
namespace {

void add_cross(const Columns& a, const double* const* b, Index n_b, Index size, double* out) {
  constexpr Index kGroup = 32, kSlab = 512, kCachedEntries = Index{1} << 15;
  const Index n_a = length(a);
  const auto add_dots = kernels().add_dots;
  const auto add_group = [&](Index group) {
    const Index first = group * kGroup;
    const Index count = std::min(kGroup, n_a - first);
    if (n_b <= 2 || size <= 2 * kSlab) return add_dots(a.data() + first, count, b, n_b, size, out + first, n_a);
    // Long columns go in slabs of rows, which stay in the cache while all their products are taken.
    Columns left(count), right(n_b);
    for (Index top = 0; top < size; top += kSlab) {
      for (Index j = 0; j < count; ++j) left[j] = a[first + j] + top;
      for (Index j = 0; j < n_b; ++j) right[j] = b[j] + top;
      add_dots(left.data(), count, right.data(), n_b, std::min(kSlab, size - top), out + first, n_a);
    }
  };
  // Each step of a search multiplies the same block, which is a little larger than the cache.
  thread_local bool backward = false;
  if (n_a * size > kCachedEntries) backward = !backward;
  parallel_for(rounded_up(n_a, kGroup) / kGroup, static_cast<double>(n_a * size * n_b), add_group,
               backward ? Direction::kBackward : Direction::kForward);
}

}  // namespace

Columns columns_of(const Eigen::Ref<const Matrix>& matrix) {
  Columns columns(matrix.cols());
  for (Index j = 0; j < matrix.cols(); ++j) columns[j] = matrix.data() + j * matrix.outerStride();
  return columns;
}

Matrix cross(const Columns& a, const Columns& b, Index size) {
  Matrix out = Matrix::Zero(length(a), length(b));
  add_cross(a, b.data(), length(b), size, out.data());
  return out;
}

Vector cross(const Columns& a, const ConstVectorRef& b) {
  Vector out = Vector::Zero(length(a));
  const double* start = b.data();
  add_cross(a, &start, 1, b.size(), out.data());
  return out;
}

void cross_into(const Columns& a, const ConstVectorRef& b, VectorRef out) {
  const double* start = b.data();
  out.setZero();
  kernels().add_dots(a.data(), length(a), &start, 1, b.size(), out.data(), length(a));
}

Matrix upper_cross(const Columns& a, const Columns& b, Index size) {
  constexpr Index kPanel = 8, kSlabEntries = Index{1} << 16, kLeastSlab = 256;
  const Index count = length(a), slab = std::max(kSlabEntries / std::max<Index>(count, 1) / 64 * 64, kLeastSlab);
  Matrix out = Matrix::Zero(count, count);
  Columns left(count), right(count);
  for (Index top = 0; top < size; top += slab) {
    for (Index j = 0; j < count; ++j) {
      left[j] = a[j] + top;
      right[j] = b[j] + top;
    }
    const Index height = std::min(slab, size - top);
    parallel_for(rounded_up(count, kPanel) / kPanel, static_cast<double>(count * count * height) / 8, [&](Index panel) {
      const Index first = panel * kPanel, last = std::min(first + kPanel, count);
      kernels().add_dots(left.data(), last, right.data() + first, last - first, height, &out(0, first), count);
    });
  }
  return out;
}

void exponentiate(VectorRef values) { kernels().exponentiate(values.data(), values.size()); }

void take_logs(VectorRef values) { kernels().take_logs(values.data(), values.size()); }

Index padded_rows(Index rows) { return rounded_up(rows, kMostLanes); }

Matrix transposed(const Columns& a, Index size) {
  const Index count = length(a);
  Matrix rows(padded_rows(count), size);
  rows.bottomRows(rows.rows() - count).setZero();
  for (Index i = 0; i < size; ++i) {
    for (Index j = 0; j < count; ++j) rows(j, i) = a[j][i];
  }
  return rows;
}

Matrix symmetric_product(const Matrix& a, const Matrix& b, Index count) {
  constexpr Index kDepth = 1024;
  Matrix out = Matrix::Zero(a.rows(), a.rows());
  for (Index top = 0; top < a.cols() && count > 0; top += kDepth) {
    check_interrupt();
    kernels().add_upper_product(&a(0, top), &b(0, top), a.rows(), count, std::min(kDepth, a.cols() - top), out.data());
  }
  return out.topLeftCorner(count, count);
}

void add_combination(const Columns& a, const ConstVectorRef& weights, VectorRef out) {
  kernels().add_combination(a.data(), weights.data(), length(a), out.size(), out.data());
}

void add_multiple(const double* a, double weight, VectorRef out) {
  kernels().add_combination(&a, &weight, 1, out.size(), out.data());
}

}  // namespace survsel::detail
