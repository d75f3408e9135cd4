// Register-blocked products of vectors that are in the cache, and the Cholesky factorisation built on them.
#pragma once

#include "design/simd/lanes.hpp"

namespace survsel::detail {
namespace {

/// out[b * out_step + lane] += the sum over i of scalars[i * scalar_step + b] * wide[i * wide_step + lane], for NB
/// scalars and NV vectors of lanes.
template <int NV, int NB, class T>
SURVSEL_KERNEL void add_outer_products(const T* wide, Index wide_step, const T* scalars, Index scalar_step, Index depth,
                                       T* out, Index out_step) {
  using S = Simd<T>;
  typename S::Lanes sums[NB][NV] = {};
  for (Index i = 0; i < depth; ++i) {
    typename S::Lanes lanes[NV];
    SURVSEL_UNROLL
    for (int v = 0; v < NV; ++v) lanes[v] = S::load(wide + i * wide_step + v * S::kWidth);
    add_outer_product(sums, lanes, [&](int b) { return scalars[i * scalar_step + b]; });
  }
  add_to(out, out_step, sums);
}

template <int NA, int NB>
SURVSEL_KERNEL void add_dot_block(const double* const* a, const double* const* b, Index size, double* out,
                                  Index out_step) {
  using S = Simd<double>;
  S::Lanes sums[NA][NB] = {};
  const auto accumulate = [&](const auto& load) {
    S::Lanes left[NA];
    SURVSEL_UNROLL
    for (int j = 0; j < NA; ++j) left[j] = load(a[j]);
    SURVSEL_UNROLL
    for (int k = 0; k < NB; ++k) {
      const S::Lanes right = load(b[k]);
      SURVSEL_UNROLL
      for (int j = 0; j < NA; ++j) sums[j][k] += left[j] * right;
    }
  };
  Index i = 0;
  for (; i + S::kWidth <= size; i += S::kWidth) {
    accumulate([i](const double* from) { return S::load(from + i); });
  }
  if (i < size) {
    accumulate([i, size](const double* from) {
#ifdef __AVX512F__
      return static_cast<S::Lanes>(_mm512_maskz_loadu_pd((1U << (size - i)) - 1, from + i));
#else
      double padded[S::kWidth];
      for (Index lane = 0; lane < S::kWidth; ++lane) padded[lane] = i + lane < size ? from[i + lane] : 0;
      return S::load(padded);
#endif
    });
  }
  SURVSEL_UNROLL
  for (int k = 0; k < NB; ++k) {
    SURVSEL_UNROLL
    for (int j = 0; j < NA; ++j) out[j + k * out_step] += S::sum(sums[j][k]);
  }
}

constexpr int kDotRows = 4;
constexpr int kDotColumns = kManyRegisters ? 4 : 2;

/// out[i + j * out_step] += a[i]'b[j].
inline void add_dots(const double* const* a, Index n_a, const double* const* b, Index n_b, Index size, double* out,
                     Index out_step) {
  for (Index i = 0; i < n_a; i += kDotRows) {
    for (Index j = 0; j < n_b; j += kDotColumns) {
      with_count<kDotRows>(n_a - i, [&](auto na) {
        with_count<kDotColumns>(n_b - j, [&](auto nb) {
          add_dot_block<decltype(na)::kValue, decltype(nb)::kValue>(a + i, b + j, size, out + i + j * out_step,
                                                                    out_step);
        });
      });
    }
  }
}

inline void add_combination(const double* const* a, const double* weights, Index n_a, Index size,
                            double* __restrict out) {
  constexpr int kMost = 4;
  for (Index j = 0; j < n_a; j += kMost) {
    with_count<kMost>(n_a - j, [&](auto count) {
      constexpr int kCount = decltype(count)::kValue;
      const double* from[kCount];
      double factors[kCount];
      for (int k = 0; k < kCount; ++k) {
        from[k] = a[j + k];
        factors[k] = weights[j + k];
      }
      for (Index i = 0; i < size; ++i) {
        double sum = out[i];
        SURVSEL_UNROLL
        for (int k = 0; k < kCount; ++k) sum += factors[k] * from[k][i];
        out[i] = sum;
      }
    });
  }
}

inline void add_upper_product(const double* a, const double* b, Index size, Index columns, Index depth, double* out) {
  constexpr int kColumns = kManyRegisters ? 8 : 4, kMostVectors = 3;
  constexpr Index kLanes = Simd<double>::kWidth, kDepth = 128;
  for (Index top = 0; top < depth; top += kDepth) {
    for (Index j = 0; j < columns; j += kColumns) {
      const double* factors = b + top * size + j;
      const Index n_vectors = groups(j + kColumns, kLanes);
      for (Index v = 0; v < n_vectors; v += kMostVectors) {
        with_count<kMostVectors>(n_vectors - v, [&](auto count) {
          add_outer_products<decltype(count)::kValue, kColumns>(a + top * size + v * kLanes, size, factors, size,
                                                                smaller(kDepth, depth - top),
                                                                out + j * size + v * kLanes, size);
        });
      }
    }
  }
}

constexpr Index kFactorSide = 4;

/// Rows from `top` on of the columns from `left` on. Sizes that are known at compile time unroll its loops.
template <int kWidth, bool kOnDiagonal>
__attribute__((noinline)) void factorise_block(double* matrix, Index step, Index top, Index left, double least_pivot) {
  constexpr int kHeight = kOnDiagonal ? kWidth : kFactorSide;
  const double *above[kHeight], *beside[kWidth];
  for (Index i = 0; i < kHeight; ++i) above[i] = matrix + (top + i) * step;
  for (Index j = 0; j < kWidth; ++j) beside[j] = matrix + (left + j) * step;
  double known[kWidth][kHeight] = {};
  if (top > 0) add_dots(above, kHeight, beside, kWidth, top, known[0], kHeight);
  SURVSEL_UNROLL
  for (Index i = 0; i < kHeight; ++i) {
    double inverse = kOnDiagonal ? 0 : 1 / above[i][top + i];
    SURVSEL_UNROLL
    for (Index j = kOnDiagonal ? i : 0; j < kWidth; ++j) {
      double* const entry = matrix + (left + j) * step + top + i;
      double value = *entry - known[j][i];
      SURVSEL_UNROLL
      for (Index k = 0; k < i; ++k) value -= above[i][top + k] * known[j][k];
      if (kOnDiagonal && i == j) {
        *entry = known[j][i] = __builtin_sqrt(value > least_pivot ? value : least_pivot);
        inverse = 1 / *entry;
      } else {
        *entry = known[j][i] = value * inverse;
      }
    }
  }
}

// In 4 x 4 blocks: the products with all the rows above a block come from the dot kernel.
inline void factorise(double* matrix, Index step, Index first, Index last, double least_pivot) {
  for (Index left = first; left < last; left += kFactorSide) {
    with_count<kFactorSide>(last - left, [&](auto width) {
      constexpr int kWidth = decltype(width)::kValue;
      for (Index top = 0; top < left; top += kFactorSide)
        factorise_block<kWidth, false>(matrix, step, top, left, least_pivot);
      factorise_block<kWidth, true>(matrix, step, left, left, least_pivot);
    });
  }
}

}  // namespace
}  // namespace survsel::detail
