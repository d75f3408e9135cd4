// Products of cached columns, through the SIMD kernels: Eigen is compiled for the baseline instruction set.
#pragma once

#include "runtime/algebra.hpp"

namespace survsel::detail {

/// The starts of some vectors of one length.
using Columns = std::vector<const double*>;

Columns columns_of(const Eigen::Ref<const Matrix>& matrix);
inline Columns joined_columns(Columns first, const Columns& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// a'b, for vectors of `size` entries. Threaded when large.
Matrix cross(const Columns& a, const Columns& b, Index size);
Vector cross(const Columns& a, const ConstVectorRef& b);
/// The same on this thread, for a few vectors.
void cross_into(const Columns& a, const ConstVectorRef& b, VectorRef out);
/// The upper triangle of a'b, for as many of each; below it are some entries and zeros.
Matrix upper_cross(const Columns& a, const Columns& b, Index size);

/// The number of rows, with those of zeros that `symmetric_product` needs below them.
Index padded_rows(Index rows);
/// The vectors as padded rows.
Matrix transposed(const Columns& a, Index size);
/// The upper triangle of the first `count` rows and columns of a b', for padded a and b.
Matrix symmetric_product(const Matrix& a, const Matrix& b, Index count);

/// Replaces each value, which must lie between -700 and 700, by its exponential.
void exponentiate(VectorRef values);
/// Replaces each value, which must be positive, finite and not subnormal, by its natural log.
void take_logs(VectorRef values);

/// out += a * weights.
void add_combination(const Columns& a, const ConstVectorRef& weights, VectorRef out);
void add_multiple(const double* a, double weight, VectorRef out);

}  // namespace survsel::detail
