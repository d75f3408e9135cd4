// A pass over row-major X. The lanes are columns: a strip of them goes from a band of rows straight into registers,
// while the same rows are fetched further along.
#pragma once

#include "design/simd/cached_products.hpp"

namespace survsel::detail {
namespace {

constexpr Index kBandRows = 16;
constexpr Index kBytesAhead = 256;

/// The registers across a strip. Two share each load of an operand. Narrowed doubles take one, which reads two lines.
template <class T, class Source>
constexpr int kStripVectors = kManyRegisters && sizeof(Source) <= sizeof(T) ? 2 : 1;

template <class Source>
struct Strip {
  /// Its entries in row i start at rows[i] + left.
  const Source* const* rows;
  Index depth, left;
  /// As many bytes from ahead[i] + offset on are fetched meanwhile.
  const Source* const* ahead;
  Index offset;
};

/// Multiplies by the first N operands, and leaves the converted strip in `copy` for the others.
template <int N, class T, class Source>
SURVSEL_KERNEL void add_strip(const Strip<Source>& strip, const Shift<T, Source>* shifts, const T* operands,
                              Index operand_step, T* out, T* copy) {
  using S = Simd<T>;
  using Shifts = Simd<Shift<T, Source>>;
  constexpr int NV = kStripVectors<T, Source>;
  typename Shifts::Lanes low[NV], high[NV];
  typename S::Lanes sums[N][NV] = {};
  SURVSEL_UNROLL
  for (int v = 0; v < NV; ++v) {
    low[v] = Shifts::load(shifts + v * S::kWidth);
    high[v] = Shifts::load(shifts + (v + 1) * S::kWidth - Shifts::kWidth);
  }
  for (Index i = 0; i < strip.depth; ++i, operands += operand_step) {
    const char* ahead = reinterpret_cast<const char*>(strip.ahead[i]) + strip.offset;
    __builtin_prefetch(ahead);
    if constexpr (NV * S::kWidth * sizeof(Source) > kCacheLine) __builtin_prefetch(ahead + kCacheLine);
    typename S::Lanes lanes[NV];
    SURVSEL_UNROLL
    for (int v = 0; v < NV; ++v) {
      lanes[v] = shifted<T>(strip.rows[i] + strip.left + v * S::kWidth, low[v], high[v]);
      S::store(copy + (i * NV + v) * S::kWidth, lanes[v]);
    }
    add_outer_product(sums, lanes, [=](int k) { return operands[k]; });
  }
  add_to(out, NV * S::kWidth, sums);
}

template <class T, class Source>
class RowSweep {
 public:
  RowSweep(const DenseChunk& chunk, const Source* data)
      : chunk_(chunk), data_(data), sums_(static_cast<T*>(chunk.scratch)) {
    for (Index j = 0; j < kChunkColumns; ++j) shifts_[j] = static_cast<Shift<T, Source>>(chunk.shifts[j]);
  }

  void run() {
    const Index most = sizeof(T) == sizeof(float) ? kRoughTerms : chunk_.n_used_rows;
    for (Index first = 0; first < chunk_.n_used_rows; first += most) {
      __builtin_memset(sums_, 0, groups(chunk_.columns, kWidth) * kWidth * step_ * sizeof(T));
      for (Index top = first; top < smaller(first + most, chunk_.n_used_rows); top += kBandRows) add_band(top);
      add_to_products();
    }
  }

 private:
  static constexpr Index kWidth = kStripVectors<T, Source> * Simd<T>::kWidth;
  /// The most groups of operands whose sums fit in the registers.
  static constexpr int kMostOperandGroups = (kManyRegisters ? 6 : 3) / kStripVectors<T, Source>;
  static constexpr Index kSize = sizeof(Source);

  void add_band(Index top) {
    const Source* rows[2 * kBandRows];
    for (Index i = 0; i < 2 * kBandRows; ++i) {
      rows[i] = data_ + chunk_.used_rows[smaller(top + i, chunk_.n_used_rows - 1)] * chunk_.row_step;
    }
    const T* operands = static_cast<const T*>(chunk_.operands) + top * step_;
    const Index depth = smaller(kBandRows, chunk_.n_used_rows - top), bytes = chunk_.columns * kSize;
    Index left = 0;
    for (; left + kWidth <= chunk_.columns; left += kWidth) {
      const Index ahead = left * kSize + smaller(kBytesAhead, bytes);
      const bool wraps = ahead >= bytes;
      add_operands({rows, depth, left, wraps ? rows + kBandRows : rows, wraps ? ahead - bytes : ahead}, left, operands);
    }
    if (left == chunk_.columns) return;
    // A whole strip from the last columns could reach past the end of X.
    Source padded[kBandRows][kWidth] = {};
    for (Index i = 0; i < depth; ++i) {
      for (Index j = left; j < chunk_.columns; ++j) padded[i][j - left] = rows[i][j];
      rows[i] = padded[i];
    }
    add_operands({rows, depth, 0, rows, 0}, left, operands);
  }

  void add_operands(const Strip<Source>& strip, Index column, const T* operands) {
    alignas(kCacheLine) T copy[kBandRows * kWidth];
    T* const out = sums_ + column * step_;
    Index done = 0;
    // Calls add(count) for as many of the operands before `end` as fit in the registers.
    const auto take_turn = [&](Index end, const auto& add) {
      with_count<kMostOperandGroups>(groups(end - done, kOperandGroup), [&](auto n_groups) {
        add(Count<decltype(n_groups)::kValue * kOperandGroup>());
        done += decltype(n_groups)::kValue * kOperandGroup;
      });
    };
    const auto add_copy = [&](auto count) {
      add_outer_products<kStripVectors<T, Source>, decltype(count)::kValue>(copy, kWidth, operands + done, step_,
                                                                            strip.depth, out + done * kWidth, kWidth);
    };
    take_turn(chunk_.first_square, [&](auto count) {
      add_strip<decltype(count)::kValue>(strip, shifts_ + column, operands, step_, out, copy);
    });
    while (done < chunk_.first_square) take_turn(chunk_.first_square, add_copy);
    if (done == chunk_.n_operands) return;
    for (Index k = 0; k < strip.depth * kWidth; ++k) copy[k] *= copy[k];
    while (done < chunk_.n_operands) take_turn(chunk_.n_operands, add_copy);
  }

  void add_to_products() const {
    using S = Simd<double>;
    for (Index k = 0; k < chunk_.n_operands; ++k) {
      double* products = products_of(chunk_, k);
      for (Index left = 0; products && left < chunk_.columns; left += kWidth) {
        const T* sums = sums_ + left * step_ + k * kWidth;
        SURVSEL_UNROLL
        for (Index lane = 0; lane < kWidth; lane += S::kWidth) {
          S::store(products + left + lane, S::load(products + left + lane) + converted<double>(sums + lane));
        }
      }
    }
  }

  const DenseChunk& chunk_;
  const Source* data_;
  const Index step_ = chunk_.operand_step;
  /// For each strip, a sum for each operand and column.
  T* sums_;
  Shift<T, Source> shifts_[kChunkColumns];
};

template <class T>
void sweep_rows(const DenseChunk& chunk) {
  with_data(chunk, [&](const auto* data) {
    RowSweep<T, std::remove_const_t<std::remove_pointer_t<decltype(data)>>>(chunk, data).run();
  });
}

}  // namespace
}  // namespace survsel::detail
