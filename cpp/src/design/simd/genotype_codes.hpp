// PLINK's 2-bit codes, four to a byte from the low bits up.
#pragma once

#include <cstdint>

#include "design/simd/lanes.hpp"

namespace survsel::detail {
namespace {

/// Turns one variant's codes into shifted counts of the first allele, a register at a time.
template <class T>
class GenotypeColumn {
 public:
  using Lanes = typename Simd<T>::Lanes;
  static constexpr Index kBits = 2;

  GenotypeColumn() = default;
  GenotypeColumn(const unsigned char* codes, double fill, double shift) : codes_(codes) {
    const double counts[4] = {2, fill, 1, 0};
    SURVSEL_UNROLL
    for (Index k = 0; k < kValues; ++k) values_[k] = static_cast<T>(counts[k % 4] - shift);
  }
  GenotypeColumn(const DenseChunk& chunk, Index column)
      : GenotypeColumn(static_cast<const unsigned char*>(chunk.data) + column * chunk.column_step, chunk.fills[column],
                       chunk.shifts[column]) {}

  const char* address(Index row) const { return reinterpret_cast<const char*>(codes_ + row / 4); }
  T at(Index row) const { return values_[codes_[row / 4] >> (2 * (row % 4)) & 3]; }

  /// The lanes from row `group + offset` on, where `group` starts a whole kRowGroup.
  Lanes lanes(Index group, int offset) const {
#if defined(__AVX2__)
    // Each lane shifts its own code down and looks it up. The table repeats, so the bits above do not matter.
    typedef std::uint32_t Words __attribute__((vector_size(SURVSEL_VECTOR_BYTES)));
    constexpr unsigned kWordsPerLane = sizeof(T) / 4;
    std::uint32_t word;
    __builtin_memcpy(&word, codes_ + static_cast<std::size_t>(group) / 4, sizeof word);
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
    // Within each half of the register, which is quicker.
    if constexpr (sizeof(T) == 4) return (Lanes)_mm256_permutevar_ps((__m256)table, (__m256i)codes);
    return (Lanes)_mm256_permutevar8x32_ps((__m256)table, (__m256i)(codes * kWordsPerLane + halves));
#endif
#else
    T values[Simd<T>::kWidth];
    for (Index k = 0; k < Simd<T>::kWidth; ++k) values[k] = at(group + offset + k);
    return Simd<T>::load(values);
#endif
  }

 private:
  const unsigned char* codes_ = nullptr;
  static constexpr Index kValues = Simd<T>::kWidth < 4 ? 4 : Simd<T>::kWidth;
  T values_[kValues] = {};
};

inline void unpack_genotypes(const unsigned char* codes, Index rows, double fill, double* out) {
  const GenotypeColumn<double> column(codes, fill, 0);
  Index row = 0;
  for (; row + kRowGroup <= rows; row += kRowGroup) {
    SURVSEL_UNROLL
    for (int i = 0; i < kRowGroup; i += Simd<double>::kWidth) Simd<double>::store(out + row + i, column.lanes(row, i));
  }
  for (; row < rows; ++row) out[row] = column.at(row);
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
