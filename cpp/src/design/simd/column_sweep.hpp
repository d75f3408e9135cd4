// A pass over column-major X. A panel of a few columns goes straight into registers, while the next panel
// is fetched.
#pragma once

#include "design/simd/genotype_codes.hpp"
#include "design/simd/lanes.hpp"

namespace survsel::detail {
namespace {

/// A contiguous column of numbers, shifted. It reads as a GenotypeColumn does.
template <class T, class Source>
class NumberColumn {
 public:
  static constexpr Index kBits = 8 * sizeof(Source);

  NumberColumn() = default;
  NumberColumn(const DenseChunk& chunk, Index column)
      : values_(static_cast<const Source*>(chunk.data) + column * chunk.column_step),
        shift_(static_cast<Shift<T, Source>>(chunk.shifts[column])) {}

  const char* address(Index row) const { return reinterpret_cast<const char*>(values_ + row); }
  T at(Index row) const { return static_cast<T>(values_[row] - shift_); }
  auto lanes(Index group, int offset) const { return shifted<T>(values_ + group + offset, shift_, shift_); }

 private:
  const Source* values_ = nullptr;
  Shift<T, Source> shift_ = 0;
};

/// N columns from `left` on, of which the last may repeat, between two rows.
template <class Column, int N>
class Panel {
 public:
  /// The panel will be read `turns` times, and fetches the next one evenly over those.
  Panel(const DenseChunk& chunk, Index left, Index top, Index bottom, Index turns)
      : left(left),
        top(top),
        bottom(bottom),
        whole(bottom - (bottom - top) % kRowGroup),
        column_bytes_(chunk.column_step * groups(Column::kBits, 8)),
        pace_(Column::kBits * kFraction / (8 * turns)) {
    for (int j = 0; j < N; ++j) columns[j] = {chunk, smaller(left + j, chunk.columns - 1)};
    next_ = columns[0].address(top) + N * column_bytes_;
  }

  /// Call for each group of rows, in each turn.
  void fetch(Index turn, Index row) const {
    constexpr std::size_t kRowsInLine = 8 * kCacheLine / Column::kBits;
    constexpr Index kLines = groups(kRowGroup, kRowsInLine);
    if (kRowsInLine > kRowGroup && static_cast<std::size_t>(row) % kRowsInLine != 0) return;
    const char* lines = next_ + static_cast<std::size_t>((turn * (bottom - top) + row - top) * pace_) / kFraction;
    SURVSEL_UNROLL
    for (Index line = 0; line < kLines; ++line) {
      SURVSEL_UNROLL
      for (int j = 0; j < N; ++j) __builtin_prefetch(lines + line * kCacheLine + j * column_bytes_, 0, 2);
    }
  }

  /// The group of rows from `row` on, with zeros for those past the bottom.
  template <class T>
  void copy(Index row, T (&to)[N][kRowGroup]) const {
    if (row < whole) {
      SURVSEL_UNROLL
      for (int j = 0; j < N; ++j) {
        SURVSEL_UNROLL
        for (int i = 0; i < kRowGroup; i += Simd<T>::kWidth) Simd<T>::store(to[j] + i, columns[j].lanes(row, i));
      }
    } else {
      for (int j = 0; j < N; ++j) {
        for (Index i = 0; i < kRowGroup; ++i) to[j][i] = 0;
        for (Index i = row; i < bottom; ++i) to[j][i - row] = columns[j].at(i);
      }
    }
  }

  Column columns[N];
  /// `whole` is where the last whole group of rows ends.
  const Index left, top, bottom, whole;

 private:
  static constexpr Index kFraction = 1 << 16;
  /// `pace_` is in bytes / kFraction for each row that is read.
  const Index column_bytes_, pace_;
  const char* next_;
};

constexpr int kPanelColumns = 4;
constexpr int kPanelOperands = kManyRegisters ? 4 : 2;

/// The lanes are rows.
template <int NB, bool kSquared, class T, class Column>
SURVSEL_KERNEL void add_panel_dots(const DenseChunk& chunk, const Panel<Column, kPanelColumns>& panel, Index turn,
                                   const T (&tail)[kPanelColumns][kRowGroup], Index operand) {
  using S = Simd<T>;
  const T* operands = static_cast<const T*>(chunk.operands) + operand * chunk.operand_step;
  const Index step = chunk.operand_step;
  typename S::Lanes sums[kPanelColumns][NB] = {};
  const auto add_group = [&](Index row, const auto& read) {
    SURVSEL_UNROLL_WIDE
    for (int i = 0; i < kRowGroup; i += S::kWidth) {
      typename S::Lanes factors[NB];
      SURVSEL_UNROLL
      for (int k = 0; k < NB; ++k) factors[k] = S::load(operands + k * step + row + i);
      SURVSEL_UNROLL
      for (int j = 0; j < kPanelColumns; ++j) {
        auto lanes = read(j, i);
        if constexpr (kSquared) lanes *= lanes;
        SURVSEL_UNROLL
        for (int k = 0; k < NB; ++k) sums[j][k] += lanes * factors[k];
      }
    }
  };
  constexpr Index kFetched = groups(8 * kCacheLine / Column::kBits, kRowGroup) * kRowGroup;
  for (Index row = panel.top; row < panel.whole;) {
    panel.fetch(turn, row);
    for (const Index next = smaller(row + kFetched, panel.whole); row < next; row += kRowGroup) {
      add_group(row, [&](int j, int i) { return panel.columns[j].lanes(row, i); });
    }
  }
  if (panel.whole < panel.bottom) add_group(panel.whole, [&](int j, int i) { return S::load(tail[j] + i); });
  SURVSEL_UNROLL
  for (int k = 0; k < NB; ++k) {
    double* products = products_of(chunk, operand + k) + panel.left;
    SURVSEL_UNROLL
    for (int j = 0; j < kPanelColumns; ++j) products[j] += S::sum(sums[j][k]);
  }
}

template <class T, class Column>
void add_column_dots(const DenseChunk& chunk, Index top, Index bottom) {
  const Index n_squares = chunk.n_operands - chunk.first_square;
  const Index turns = groups(chunk.n_plain, kPanelOperands) + groups(n_squares, kPanelOperands);
  for (Index left = 0; left < chunk.columns && turns > 0; left += kPanelColumns) {
    const Panel<Column, kPanelColumns> panel(chunk, left, top, bottom, turns);
    Index turn = 0;
    T tail[kPanelColumns][kRowGroup];
    if (panel.whole < bottom) panel.copy(panel.whole, tail);
    const auto add_operands = [&](auto squared, Index first, Index last) {
      for (Index k = first; k < last; k += kPanelOperands) {
        with_count<kPanelOperands>(last - k, [&](auto count) {
          add_panel_dots<decltype(count)::kValue, decltype(squared)::value>(chunk, panel, turn++, tail, k);
        });
      }
    };
    add_operands(std::false_type(), 0, chunk.n_plain);
    if constexpr (sizeof(T) == sizeof(double)) add_operands(std::true_type(), chunk.first_square, chunk.n_operands);
  }
}

constexpr int kWidePanelColumns = kManyRegisters ? 8 : 4;
constexpr int kMostOperandVectors = 3;

/// The lanes are operands, so unused rows cost no arithmetic. `used` is the first used row of the panel.
template <int NV, class Column>
SURVSEL_KERNEL void add_panel_rows(const DenseChunk& chunk, const Panel<Column, kWidePanelColumns>& panel, Index used,
                                   Index operand) {
  using S = Simd<float>;
  constexpr int N = kWidePanelColumns;
  const Index step = chunk.operand_step;
  const float* operands = static_cast<const float*>(chunk.operands) + used * step + operand;
  const Index* rows = chunk.used_rows + used;
  S::Lanes sums[N][NV] = {};
  // One group is converted while the one before is multiplied.
  alignas(kCacheLine) float converted[2][N][kRowGroup];
  panel.copy(panel.top, converted[0]);
  for (Index row = panel.top, side = 0; row < panel.bottom; row += kRowGroup, side ^= 1) {
    panel.fetch(operand / (kMostOperandVectors * S::kWidth), row);
    if (row + kRowGroup < panel.bottom) panel.copy(row + kRowGroup, converted[side ^ 1]);
    for (; *rows < row + kRowGroup; ++rows, operands += step) {
      S::Lanes factors[NV];
      SURVSEL_UNROLL
      for (int v = 0; v < NV; ++v) factors[v] = S::load(operands + v * S::kWidth);
      add_outer_product(sums, factors, [&](int j) { return converted[side][j][*rows - row]; });
    }
  }
  float by_column[N][NV * S::kWidth];
  SURVSEL_UNROLL
  for (int k = 0; k < N * NV; ++k) S::store(by_column[k / NV] + k % NV * S::kWidth, sums[k / NV][k % NV]);
  for (Index k = 0; k < smaller(NV * S::kWidth, chunk.n_plain - operand); ++k) {
    double* products = chunk.products + (operand + k) * kChunkColumns + panel.left;
    for (int j = 0; j < N; ++j) products[j] += by_column[j][k];
  }
}

template <class Column>
void add_column_rows(const DenseChunk& chunk, Index top, Index bottom) {
  const Index n_vectors = groups(chunk.n_plain, Simd<float>::kWidth);
  Index used = 0;
  for (Index jump = top; jump > 0; jump /= 2) {
    while (used + jump <= chunk.n_used_rows && chunk.used_rows[used + jump - 1] < top) used += jump;
  }
  for (Index left = 0; left < chunk.columns; left += kWidePanelColumns) {
    const Panel<Column, kWidePanelColumns> panel(chunk, left, top, bottom, groups(n_vectors, kMostOperandVectors));
    for (Index v = 0; v < n_vectors; v += kMostOperandVectors) {
      with_count<kMostOperandVectors>(n_vectors - v, [&](auto count) {
        add_panel_rows<decltype(count)::kValue>(chunk, panel, used, v * Simd<float>::kWidth);
      });
    }
  }
}

/// Calls add(a column of the type to read with, top, bottom) on slabs of at most `height` rows.
template <class T, class Add>
void for_each_slab(const DenseChunk& chunk, Index height, const Add& add) {
  for (Index top = 0; top < chunk.rows; top += height) {
    const Index bottom = smaller(top + height, chunk.rows);
    if (chunk.element == Element::kGenotype) {
      add(GenotypeColumn<T>(), top, bottom);
    } else {
      with_data(chunk, [&](const auto* data) {
        add(NumberColumn<T, std::remove_const_t<std::remove_pointer_t<decltype(data)>>>(), top, bottom);
      });
    }
  }
}

template <class T>
void sweep_columns(const DenseChunk& chunk) {
  // The operands of a slab stay in the cache. Each lane sums its own share of the rows.
  const Index height = chunk.n_operands <= 8 ? kRoughTerms / 2 * Simd<float>::kWidth : kRoughTerms;
  for_each_slab<T>(chunk, height, [&](auto column, Index top, Index bottom) {
    add_column_dots<T, decltype(column)>(chunk, top, bottom);
  });
}

inline void sweep_columns_wide(const DenseChunk& chunk) {
  for_each_slab<float>(chunk, kRoughTerms, [&](auto column, Index top, Index bottom) {
    add_column_rows<decltype(column)>(chunk, top, bottom);
  });
}

}  // namespace
}  // namespace survsel::detail
