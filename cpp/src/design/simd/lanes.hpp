// Vectors of SURVSEL_VECTOR_BYTES. Everything in this folder has internal linkage, so that the copies for different
// instruction sets stay apart.
#pragma once

#include <cstdint>
#include <type_traits>

#include "design/kernels.hpp"

#ifdef __AVX2__
#include <immintrin.h>
#endif

// Inlined, a kernel would compete with its caller for the registers.
#define SURVSEL_KERNEL __attribute__((noinline, flatten))
#define SURVSEL_UNROLL _Pragma("GCC unroll 32")
// For a loop over a group of rows, which with narrow registers would be much code for no gain.
#if SURVSEL_VECTOR_BYTES > 16
#define SURVSEL_UNROLL_WIDE SURVSEL_UNROLL
#else
#define SURVSEL_UNROLL_WIDE _Pragma("GCC unroll 1")
#endif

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

/// sums[k][v] += scalar(k) * lanes[v]: the step of every kernel that broadcasts.
template <class Lanes, int N, int NV, class Scalar>
void add_outer_product(Lanes (&sums)[N][NV], const Lanes (&lanes)[NV], const Scalar& scalar) {
  SURVSEL_UNROLL
  for (int k = 0; k < N; ++k) {
    const auto factor = scalar(k);
    SURVSEL_UNROLL
    for (int v = 0; v < NV; ++v) sums[k][v] += lanes[v] * factor;
  }
}

/// Adds sums[k] to the values from out[k * step] on.
template <class T, class Lanes, int N, int NV>
void add_to(T* out, Index step, const Lanes (&sums)[N][NV]) {
  SURVSEL_UNROLL
  for (int k = 0; k < N; ++k) {
    SURVSEL_UNROLL
    for (int v = 0; v < NV; ++v) {
      T* target = out + k * step + v * Simd<T>::kWidth;
      Simd<T>::store(target, Simd<T>::load(target) + sums[k][v]);
    }
  }
}

/// kWidth entries of X, converted.
template <class T, class Source>
typename Simd<T>::Lanes converted(const Source* from) {
  using Lanes = typename Simd<T>::Lanes;
  if constexpr (sizeof(Source) == sizeof(T)) return Simd<T>::load(reinterpret_cast<const T*>(from));
#ifdef __AVX2__
  // Compilers widen these one lane at a time if left to themselves.
  [[maybe_unused]] __m128i bytes = {};
  if constexpr (sizeof(Source) == 1) __builtin_memcpy(&bytes, from, Simd<T>::kWidth);
#ifdef __AVX512F__
  if constexpr (sizeof(Source) == 1 && sizeof(T) == 4) {
    return (Lanes)_mm512_maskz_cvtepi32_ps(0xFFFF, _mm512_maskz_cvtepi8_epi32(0xFFFF, bytes));
  }
  if constexpr (sizeof(Source) == 1) return (Lanes)_mm512_maskz_cvtepi32_pd(0xFF, _mm256_cvtepi8_epi32(bytes));
  return (Lanes)_mm512_maskz_cvtps_pd(0xFF, _mm256_loadu_ps(reinterpret_cast<const float*>(from)));
#else
  if constexpr (sizeof(Source) == 1 && sizeof(T) == 4) return (Lanes)_mm256_cvtepi32_ps(_mm256_cvtepi8_epi32(bytes));
  if constexpr (sizeof(Source) == 1) return (Lanes)_mm256_cvtepi32_pd(_mm_cvtepi8_epi32(bytes));
  return (Lanes)_mm256_cvtps_pd(_mm_loadu_ps(reinterpret_cast<const float*>(from)));
#endif
#else
  Lanes lanes = {};
  SURVSEL_UNROLL
  for (Index k = 0; k < Simd<T>::kWidth; ++k) lanes[k] = static_cast<T>(from[k]);
  return lanes;
#endif
}

inline Simd<float>::Lanes narrowed(Simd<double>::Lanes low, Simd<double>::Lanes high) {
#if defined(__AVX512F__)
  const __m512 first = _mm512_castps256_ps512(_mm512_maskz_cvtpd_ps(0xFF, low));
  return _mm512_insertf32x8(first, _mm512_maskz_cvtpd_ps(0xFF, high), 1);
#elif defined(__AVX2__)
  return _mm256_insertf128_ps(_mm256_castps128_ps256(_mm256_cvtpd_ps(low)), _mm256_cvtpd_ps(high), 1);
#else
  return Simd<float>::Lanes{static_cast<float>(low[0]), static_cast<float>(low[1]), static_cast<float>(high[0]),
                            static_cast<float>(high[1])};
#endif
}

/// The type in which entries of X are shifted on their way to T. A shift is an entry of its column, so it is exact.
template <class T, class Source>
using Shift = std::conditional_t<sizeof(Source) == sizeof(double), double, T>;

/// kWidth entries of X less their shifts, which are scalars or lanes. `high` is for a second register of doubles.
template <class T, class Source, class Shifts>
typename Simd<T>::Lanes shifted(const Source* from, Shifts low, [[maybe_unused]] Shifts high) {
  if constexpr (sizeof(Source) > sizeof(T)) {
    return narrowed(Simd<double>::load(from) - low, Simd<double>::load(from + Simd<double>::kWidth) - high);
  } else {
    return converted<T>(from) - low;
  }
}

/// Calls action(data), with X's entries as their own type. Not for genotypes.
template <class Action>
void with_data(const DenseChunk& chunk, const Action& action) {
  if (chunk.element == Element::kFloat64) return action(static_cast<const double*>(chunk.data));
  if (chunk.element == Element::kFloat32) return action(static_cast<const float*>(chunk.data));
  action(static_cast<const std::int8_t*>(chunk.data));
}

/// Where the products with an operand go; null for one that is padding.
inline double* products_of(const DenseChunk& chunk, Index operand) {
  if (operand < chunk.n_plain) return chunk.products + operand * kChunkColumns;
  if (operand < chunk.first_square) return nullptr;
  return chunk.products + (chunk.n_plain + operand - chunk.first_square) * kChunkColumns;
}

/// Single-precision sums move into doubles after this many terms, which bounds their error.
constexpr Index kRoughTerms = 1024;

}  // namespace
}  // namespace survsel::detail
