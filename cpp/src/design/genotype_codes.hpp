// PLINK's 2-bit codes, four to a byte from the low bits up. For kernels_level.cpp only, like simd.hpp.
#pragma once

#include <cstdint>

#include "design/simd.hpp"

namespace survsel::detail {
namespace {

/// Turns one variant's codes into shifted counts of the first allele, a register at a time.
template <class T>
class Decoder {
 public:
  using Lanes = typename Simd<T>::Lanes;
  /// The rows that one load of codes covers.
  static constexpr Index kGroup = 16;

  Decoder() = default;
  Decoder(const DenseChunk& chunk, Index column)
      : codes_(static_cast<const unsigned char*>(chunk.data) + column * chunk.column_step) {
    const double counts[4] = {2, chunk.fills[column], 1, 0};
    for (Index k = 0; k < 16; ++k) values_[k] = static_cast<T>(counts[k % 4] - chunk.shifts[column]);
  }

  T at(Index row) const { return values_[codes_[row / 4] >> (2 * (row % 4)) & 3]; }

  /// The lanes from row `group + offset` on, where `group` is a multiple of kGroup that starts a whole group.
  Lanes lanes(Index group, int offset) const {
#if defined(__AVX2__)
    // Each lane shifts its own code down and looks it up. The table repeats, so the bits above do not matter.
    typedef std::uint32_t Words __attribute__((vector_size(SURVSEL_VECTOR_BYTES)));
    constexpr unsigned kWordsPerLane = sizeof(T) / 4;
    std::uint32_t word;
    __builtin_memcpy(&word, codes_ + group / 4, sizeof word);
    Words shifts = {};
    [[maybe_unused]] Words halves = {};
    SURVSEL_UNROLL
    for (unsigned k = 0; k < sizeof(Words) / 4; ++k) {
      shifts[k] = 2 * (offset + k / kWordsPerLane);
      halves[k] = k % kWordsPerLane;
    }
    const Words codes = (Words{} + word) >> shifts;
    const Lanes table = Simd<T>::load(values_);
#if defined(__AVX512F__)
    if constexpr (sizeof(T) == 8) return (Lanes)_mm512_maskz_permutexvar_pd(0xFF, (__m512i)codes, (__m512d)table);
    return (Lanes)_mm512_maskz_permutexvar_ps(0xFFFF, (__m512i)codes, (__m512)table);
#else
    return (Lanes)_mm256_permutevar8x32_ps((__m256)table, (__m256i)(codes * kWordsPerLane + halves));
#endif
#else
    T values[Simd<T>::kWidth];
    for (Index k = 0; k < Simd<T>::kWidth; ++k) values[k] = at(group + offset + k);
    return Simd<T>::load(values);
#endif
  }

  /// `top` is a multiple of kGroup.
  void decode(Index top, Index height, T* to) const {
    Index i = 0;
    for (; i + kGroup <= height; i += kGroup) {
      SURVSEL_UNROLL
      for (int offset = 0; offset < kGroup; offset += Simd<T>::kWidth)
        Simd<T>::store(to + i + offset, lanes(top + i, offset));
    }
    for (; i < height; ++i) to[i] = at(top + i);
  }

  void prefetch(Index bytes) const { __builtin_prefetch(codes_ + bytes); }

 private:
  const unsigned char* codes_ = nullptr;
  T values_[16] = {};
};

template <int N, class T>
void add_genotype_dots(const DenseChunk& chunk, const T* operands, Index left, Index operand) {
  using S = Simd<T>;
  constexpr Index kGroup = Decoder<T>::kGroup;
  Decoder<T> columns[N];
  for (int j = 0; j < N; ++j) columns[j] = {chunk, left + j};
  const T* vector = operands + operand * chunk.rows;
  typename S::Lanes sums[N] = {};
  Index i = 0;
  for (; i + kGroup <= chunk.rows; i += kGroup) {
    columns[0].prefetch(N * (chunk.column_step + i / 4));
    SURVSEL_UNROLL
    for (int offset = 0; offset < kGroup; offset += S::kWidth) {
      const auto factors = S::load(vector + i + offset);
      SURVSEL_UNROLL
      for (int j = 0; j < N; ++j) sums[j] += columns[j].lanes(i, offset) * factors;
    }
  }
  for (int j = 0; j < N; ++j) {
    double sum = S::sum(sums[j]);
    for (Index row = i; row < chunk.rows; ++row) sum += columns[j].at(row) * vector[row];
    chunk.products[operand * kChunkColumns + left + j] += sum;
  }
}

template <class T>
void add_genotype_dots(const DenseChunk& chunk, const T* operands) {
  constexpr int kMost = kManyRegisters ? 8 : 4;
  for (Index left = 0; left < chunk.columns; left += kMost) {
    for (Index operand = 0; operand < chunk.n_operands; ++operand) {
      with_count<kMost>(chunk.columns - left, [&](auto count) {
        add_genotype_dots<decltype(count)::kValue>(chunk, operands, left, operand);
      });
    }
  }
}

inline void genotype_dots(const DenseChunk& chunk) {
  // Each lane sums its own share of the rows, and a rough sum may have 1024 terms.
  if (chunk.rough_operands_by_column && chunk.rows <= 1000 * Simd<float>::kWidth) {
    add_genotype_dots(chunk, chunk.rough_operands_by_column);
  } else {
    add_genotype_dots(chunk, chunk.operands_by_column);
  }
}

inline double genotype_mean(const unsigned char* codes, Index rows) {
  constexpr std::uint64_t kLowBits = 0x5555555555555555;
  Index missing = 0, second_alleles = 0;
  const auto count = [&](std::uint64_t word) {
    const std::uint64_t low = word & kLowBits, high = word >> 1 & kLowBits;
    missing += __builtin_popcountll(low & ~high);
    second_alleles += __builtin_popcountll(high | (low & high) << 1);
  };
  Index row = 0;
  for (std::uint64_t word = 0; row + 32 <= rows; row += 32) {
    __builtin_memcpy(&word, codes + row / 4, sizeof word);
    count(word);
  }
  for (; row < rows; ++row) count(codes[row / 4] >> (2 * (row % 4)) & 3);
  return missing == rows
             ? 0
             : static_cast<double>(2 * (rows - missing) - second_alleles) / static_cast<double>(rows - missing);
}

}  // namespace
}  // namespace survsel::detail
