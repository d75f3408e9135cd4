// Register-blocked products on vectors of SURVSEL_VECTOR_BYTES. For kernels_level.cpp only: everything here
// has internal linkage, so that the copies for different instruction sets stay apart.
#pragma once

#include "design/kernels.hpp"

#ifdef __AVX2__
#include <immintrin.h>
#endif

#define SURVSEL_UNROLL _Pragma("GCC unroll 16")

namespace survsel::detail {
namespace {

constexpr bool kManyRegisters = SURVSEL_VECTOR_BYTES == 64;
constexpr Index kCacheLine = 64;

template <class T>
struct Simd {
  typedef T Lanes __attribute__((vector_size(SURVSEL_VECTOR_BYTES)));
  static constexpr Index kWidth = SURVSEL_VECTOR_BYTES / sizeof(T);

  static Lanes load(const T* from) {
    Lanes lanes;
    __builtin_memcpy(&lanes, from, sizeof lanes);
    return lanes;
  }
  static void store(T* to, Lanes lanes) { __builtin_memcpy(to, &lanes, sizeof lanes); }
  static T sum(Lanes lanes) {
    T parts[kWidth];
    store(parts, lanes);
    SURVSEL_UNROLL
    for (Index half = kWidth / 2; half > 0; half /= 2) {
      SURVSEL_UNROLL
      for (Index i = 0; i < half; ++i) parts[i] += parts[i + half];
    }
    return parts[0];
  }
};

constexpr Index smaller(Index a, Index b) { return a < b ? a : b; }
constexpr Index groups(Index count, Index size) { return (count + size - 1) / size; }

template <int N>
struct Count {
  static constexpr int kValue = N;
};

/// Calls action(Count<count>), for a count from 1 to Most.
template <int Most, class Action>
void with_count(Index count, const Action& action) {
  if constexpr (Most > 1) {
    if (count < Most) return with_count<Most - 1>(count, action);
  }
  action(Count<Most>{});
}

/// Fetches the next tile's memory a few lines at a time, so that reading X overlaps with arithmetic. It takes
/// the segments in turn: several streams draw more from memory than one.
class Prefetcher {
 public:
  Prefetcher() = default;
  Prefetcher(const char* const* segments, Index count, Index bytes, Index steps)
      : segments_(segments),
        count_(count),
        bytes_(bytes),
        lines_per_step_(groups(count * groups(bytes, kCacheLine), steps > 0 ? steps : 1)) {}

  void step() {
    for (Index line = 0; line < lines_per_step_ && offset_ < bytes_; ++line) {
      __builtin_prefetch(segments_[turn_] + offset_, 0, 2);
      if (++turn_ == count_) {
        turn_ = 0;
        offset_ += kCacheLine;
      }
    }
  }

 private:
  const char* const* segments_ = nullptr;
  Index count_ = 0, bytes_ = 0, lines_per_step_ = 0, turn_ = 0, offset_ = 0;
};

/// out[b * out_step + lane] += the sum over i of scalar(i, b) * wide[i * wide_step + lane], for NB scalars
/// and NV vectors of lanes.
template <int NV, int NB, class T, class Scalar>
void add_outer_products(const T* wide, Index wide_step, const Scalar& scalar, Index depth, T* out, Index out_step,
                        Prefetcher& shared_prefetcher) {
  using S = Simd<T>;
  Prefetcher prefetcher = shared_prefetcher;
  typename S::Lanes sums[NB][NV] = {};
  for (Index i = 0; i < depth; ++i) {
    prefetcher.step();
    typename S::Lanes lanes[NV];
    SURVSEL_UNROLL
    for (int v = 0; v < NV; ++v) lanes[v] = S::load(wide + i * wide_step + v * S::kWidth);
    SURVSEL_UNROLL
    for (int b = 0; b < NB; ++b) {
      const T factor = scalar(i, b);
      SURVSEL_UNROLL
      for (int v = 0; v < NV; ++v) sums[b][v] += lanes[v] * factor;
    }
  }
  SURVSEL_UNROLL
  for (int b = 0; b < NB; ++b) {
    SURVSEL_UNROLL
    for (int v = 0; v < NV; ++v) {
      T* target = out + b * out_step + v * S::kWidth;
      S::store(target, S::load(target) + sums[b][v]);
    }
  }
  shared_prefetcher = prefetcher;
}

template <int NA, int NB>
void add_dot_block(const double* const* a, const double* const* b, Index b_offset, Index size, double* out,
                   Index out_step, Prefetcher& shared_prefetcher) {
  using S = Simd<double>;
  Prefetcher prefetcher = shared_prefetcher;
  S::Lanes sums[NA][NB] = {};
  const auto accumulate = [&](const auto& load) {
    S::Lanes left[NA];
    SURVSEL_UNROLL
    for (int j = 0; j < NA; ++j) left[j] = load(a[j]);
    SURVSEL_UNROLL
    for (int k = 0; k < NB; ++k) {
      const S::Lanes right = load(b[k] + b_offset);
      SURVSEL_UNROLL
      for (int j = 0; j < NA; ++j) sums[j][k] += left[j] * right;
    }
  };
  Index i = 0;
  for (; i + S::kWidth <= size; i += S::kWidth) {
    prefetcher.step();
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
  shared_prefetcher = prefetcher;
}

constexpr int kDotRows = 4;
constexpr int kDotColumns = kManyRegisters ? 4 : 2;

/// out[i + j * out_step] += a[i]'(b[j] + b_offset).
inline void add_dots(const double* const* a, Index n_a, const double* const* b, Index n_b, Index b_offset, Index size,
                     double* out, Index out_step, Prefetcher& prefetcher) {
  for (Index i = 0; i < n_a; i += kDotRows) {
    for (Index j = 0; j < n_b; j += kDotColumns) {
      with_count<kDotRows>(n_a - i, [&](auto na) {
        with_count<kDotColumns>(n_b - j, [&](auto nb) {
          add_dot_block<decltype(na)::kValue, decltype(nb)::kValue>(a + i, b + j, b_offset, size,
                                                                    out + i + j * out_step, out_step, prefetcher);
        });
      });
    }
  }
}

}  // namespace
}  // namespace survsel::detail
