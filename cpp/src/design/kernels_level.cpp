// Compiled once per instruction set. A sweep converts a small tile of X into the cache, whatever its type,
// and multiplies the tile while the next one is fetched.
#include <cstdint>

#include "design/genotype_codes.hpp"

namespace survsel::detail {
namespace {

/// Single-precision sums move into doubles after this many rows, which bounds their error.
constexpr Index kRoughRows = 1024;

template <class Action>
void with_data(const DenseChunk& chunk, const Action& action) {
  switch (chunk.element) {
    case Element::kFloat64:
      return action(static_cast<const double*>(chunk.data));
    case Element::kFloat32:
      return action(static_cast<const float*>(chunk.data));
    case Element::kInt8:
    case Element::kGenotype:
      return action(static_cast<const std::int8_t*>(chunk.data));
  }
}

// A shift is an entry of its column, so it is exact in the source's type.
template <class T, class Source>
T shifted(Source value, double shift) {
  if constexpr (sizeof(Source) == sizeof(double)) {
    return static_cast<T>(value - shift);
  } else {
    return static_cast<T>(value) - static_cast<T>(shift);
  }
}

template <class T>
void square(T* values, Index count) {
  for (Index i = 0; i < count; ++i) values[i] *= values[i];
}

// Row-major X: the lanes are columns.

template <class T>
constexpr Index kTileRows = 64 / sizeof(T);
constexpr int kStripVectors = kManyRegisters ? 4 : 2;
constexpr int kStripOperands = 6;
template <class T>
constexpr Index kStripColumns = kStripVectors * Simd<T>::kWidth;

template <class T>
void multiply_row_tile(const T* tile, Index depth, Index columns, const T* operands, Index operand_step,
                       Index n_operands, T* out, Prefetcher& prefetcher) {
  for (Index j = 0; j < columns; j += kStripColumns<T>) {
    for (Index k = 0; k < n_operands; k += kStripOperands) {
      with_count<kStripOperands>(n_operands - k, [&](auto count) {
        add_outer_products<kStripVectors, decltype(count)::kValue>(
            tile + j, kChunkColumns, [=](Index i, int b) { return operands[i * operand_step + k + b]; }, depth,
            out + k * kChunkColumns + j, kChunkColumns, prefetcher);
      });
    }
  }
}

template <class T, class Source>
void add_row_range(const DenseChunk& chunk, const Source* data, const T* operands, Index first, Index last, T* out) {
  alignas(kCacheLine) T tile[kTileRows<T> * kChunkColumns] = {};
  const Index n_plain = chunk.n_operands - chunk.n_squares;
  const Index steps = groups(chunk.columns, kStripColumns<T>) * kTileRows<T> *
                      (groups(n_plain, kStripOperands) + groups(chunk.n_squares, kStripOperands));
  const double* __restrict shifts = chunk.shifts;
  for (Index top = first; top < last; top += kTileRows<T>) {
    const Index depth = smaller(kTileRows<T>, last - top);
    for (Index i = 0; i < depth; ++i) {
      const Source* __restrict from = data + chunk.used_rows[top + i] * chunk.row_step;
      T* __restrict to = tile + i * kChunkColumns;
      for (Index j = 0; j < chunk.columns; ++j) to[j] = shifted<T>(from[j], shifts[j]);
    }
    const char* next[kTileRows<T>];
    const Index n_next = smaller(kTileRows<T>, chunk.n_used_rows - top - depth);
    for (Index i = 0; i < n_next; ++i) {
      next[i] = reinterpret_cast<const char*>(data + chunk.used_rows[top + depth + i] * chunk.row_step);
    }
    Prefetcher prefetcher(next, n_next, chunk.columns * Index{sizeof(Source)}, steps);
    const T* factors = operands + top * chunk.operand_step;
    multiply_row_tile(tile, depth, chunk.columns, factors, chunk.operand_step, n_plain, out, prefetcher);
    if (chunk.n_squares == 0) continue;
    square(tile, depth * kChunkColumns);
    multiply_row_tile(tile, depth, chunk.columns, factors + n_plain, chunk.operand_step, chunk.n_squares,
                      out + n_plain * kChunkColumns, prefetcher);
  }
}

void row_major_exact(const DenseChunk& chunk) {
  with_data(chunk, [&](const auto* data) {
    add_row_range(chunk, data, chunk.operands_by_row, 0, chunk.n_used_rows, chunk.products);
  });
}

void row_major_rough(const DenseChunk& chunk) {
  const Index size = chunk.n_operands * kChunkColumns;
  for (Index first = 0; first < chunk.n_used_rows; first += kRoughRows) {
    const Index last = smaller(first + kRoughRows, chunk.n_used_rows);
    for (Index i = 0; i < size; ++i) chunk.scratch[i] = 0;
    with_data(chunk, [&](const auto* data) {
      add_row_range(chunk, data, chunk.rough_operands_by_row, first, last, chunk.scratch);
    });
    for (Index i = 0; i < size; ++i) chunk.products[i] += chunk.scratch[i];
  }
}

// Column-major X.

constexpr Index kTileHeight = 1024;
/// Not a power of two, which would put a tile's row into one cache set.
constexpr Index kTileStep = kTileHeight + 16;

/// Calls multiply(tile, first column, width, first row, height, prefetcher) on each tile of the chunk.
template <class T, Index Width, class Source, class Multiply>
void for_each_column_tile(const DenseChunk& chunk, const Source* data, Index steps, const Multiply& multiply) {
  alignas(kCacheLine) T tile[Width * kTileStep] = {};
  for (Index left = 0; left < chunk.columns; left += Width) {
    const Index width = smaller(Width, chunk.columns - left);
    for (Index top = 0; top < chunk.rows; top += kTileHeight) {
      const Index height = smaller(kTileHeight, chunk.rows - top);
      for (Index j = 0; j < width; ++j) {
        const Source* __restrict from = data + (left + j) * chunk.column_step + top * chunk.row_step;
        T* __restrict to = tile + j * kTileStep;
        const double shift = chunk.shifts[left + j];
        if (chunk.element == Element::kGenotype) {
          Decoder<T>(chunk, left + j).decode(top, height, to);
        } else if (chunk.row_step == 1) {
          for (Index i = 0; i < height; ++i) to[i] = shifted<T>(from[i], shift);
        } else {
          for (Index i = 0; i < height; ++i) to[i] = shifted<T>(from[i * chunk.row_step], shift);
        }
      }
      // The same rows of the next columns: this tile's arithmetic is in proportion to their size.
      const char* next[Width];
      const Index n_next = chunk.row_step == 1 ? smaller(Width, chunk.columns - left - width) : 0;
      for (Index j = 0; j < n_next; ++j) {
        next[j] = reinterpret_cast<const char*>(data + (left + width + j) * chunk.column_step + top);
      }
      Prefetcher prefetcher(next, n_next, height * Index{sizeof(Source)}, steps * height / chunk.rows);
      multiply(tile, left, width, top, height, prefetcher);
    }
  }
}

// The lanes are rows.
void column_major_exact(const DenseChunk& chunk) {
  const Index n_plain = chunk.n_operands - chunk.n_squares;
  const Index steps =
      chunk.rows / Simd<double>::kWidth * (groups(n_plain, kDotColumns) + groups(chunk.n_squares, kDotColumns));
  const auto multiply = [&](double* tile, Index left, Index width, Index top, Index height, Prefetcher& prefetcher) {
    const double* columns[kDotRows];
    for (Index j = 0; j < kDotRows; ++j) columns[j] = tile + j * kTileStep;
    const auto add_operands = [&](Index first, Index last) {
      for (Index k = first; k < last; k += kDotColumns) {
        const double* operands[kDotColumns] = {};
        const Index count = smaller(kDotColumns, last - k);
        for (Index b = 0; b < count; ++b) operands[b] = chunk.operands_by_column + (k + b) * chunk.rows;
        add_dots(columns, width, operands, count, top, height, chunk.products + k * kChunkColumns + left, kChunkColumns,
                 prefetcher);
      }
    };
    add_operands(0, n_plain);
    if (chunk.n_squares == 0) return;
    for (Index j = 0; j < width; ++j) square(tile + j * kTileStep, height);
    add_operands(n_plain, chunk.n_operands);
  };
  with_data(chunk, [&](const auto* data) { for_each_column_tile<double, kDotRows>(chunk, data, steps, multiply); });
}

// The lanes are operands, so unused rows cost no arithmetic.
void column_major_rough(const DenseChunk& chunk) {
  constexpr Index kWidth = kManyRegisters ? 8 : 4;
  constexpr int kMostVectors = 3;
  constexpr Index kLanes = Simd<float>::kWidth;
  const Index n_vectors = groups(chunk.n_operands, kLanes);
  const Index step = chunk.operand_step;
  Index used = 0;
  const auto multiply = [&](float* tile, Index left, Index width, Index top, Index height, Prefetcher& prefetcher) {
    if (top == 0) used = 0;
    const Index first = used;
    for (Index jump = kTileHeight; jump > 0; jump /= 2) {
      if (used + jump <= chunk.n_used_rows && chunk.used_rows[used + jump - 1] < top + height) used += jump;
    }
    const Index* rows = chunk.used_rows + first;
    for (Index i = 0; i < kWidth * step; ++i) chunk.scratch[i] = 0;
    for (Index v = 0; v < n_vectors; v += kMostVectors) {
      with_count<kMostVectors>(n_vectors - v, [&](auto count) {
        add_outer_products<decltype(count)::kValue, kWidth>(
            chunk.rough_operands_by_row + first * step + v * kLanes, step,
            [=](Index i, int b) { return tile[b * kTileStep + (rows[i] - top)]; }, used - first,
            chunk.scratch + v * kLanes, step, prefetcher);
      });
    }
    for (Index k = 0; k < chunk.n_operands; ++k) {
      for (Index j = 0; j < width; ++j) chunk.products[k * kChunkColumns + left + j] += chunk.scratch[j * step + k];
    }
  };
  const Index steps = chunk.n_used_rows * groups(n_vectors, kMostVectors);
  with_data(chunk, [&](const auto* data) { for_each_column_tile<float, kWidth>(chunk, data, steps, multiply); });
}

void add_plain_dots(const double* const* a, Index n_a, const double* const* b, Index n_b, Index size, double* out,
                    Index out_step) {
  Prefetcher none;
  add_dots(a, n_a, b, n_b, 0, size, out, out_step, none);
}

void add_combination(const double* const* a, const double* weights, Index n_a, Index size, double* __restrict out) {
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

void add_upper_product(const double* a, const double* b, Index size, Index columns, Index depth, double* out) {
  constexpr int kColumns = kManyRegisters ? 8 : 4, kMostVectors = 3;
  constexpr Index kLanes = Simd<double>::kWidth, kDepth = 128;
  Prefetcher none;
  for (Index top = 0; top < depth; top += kDepth) {
    for (Index j = 0; j < columns; j += kColumns) {
      const double* factors = b + top * size + j;
      const Index n_vectors = groups(j + kColumns, kLanes);
      for (Index v = 0; v < n_vectors; v += kMostVectors) {
        with_count<kMostVectors>(n_vectors - v, [&](auto count) {
          add_outer_products<decltype(count)::kValue, kColumns>(
              a + top * size + v * kLanes, size, [=](Index i, int k) { return factors[i * size + k]; },
              smaller(kDepth, depth - top), out + j * size + v * kLanes, size, none);
        });
      }
    }
  }
}

// In 4 x 4 blocks: the products with all the rows above a block come from the dot kernel.
void factorise(double* matrix, Index step, Index first, Index last, double least_pivot) {
  constexpr Index kSide = 4;
  Prefetcher none;
  for (Index left = first; left < last; left += kSide) {
    const Index width = smaller(kSide, last - left);
    for (Index top = 0; top <= left; top += kSide) {
      const Index height = smaller(kSide, last - top);
      const double *above[kSide] = {}, *beside[kSide] = {};
      for (Index i = 0; i < height; ++i) above[i] = matrix + (top + i) * step;
      for (Index j = 0; j < width; ++j) beside[j] = matrix + (left + j) * step;
      double known[kSide * kSide] = {};
      add_dots(above, height, beside, width, 0, top, known, kSide, none);
      for (Index i = 0; i < height; ++i) {
        double inverse = top < left ? 1 / above[i][top + i] : 0;
        for (Index j = top < left ? 0 : i; j < width; ++j) {
          double* column = matrix + (left + j) * step + top;
          double value = column[i] - known[i + j * kSide];
          for (Index k = 0; k < i; ++k) value -= above[i][top + k] * column[k];
          if (top == left && i == j) {
            column[i] = __builtin_sqrt(value > least_pivot ? value : least_pivot);
            inverse = 1 / column[i];
          } else {
            column[i] = value * inverse;
          }
        }
      }
    }
  }
}

}  // namespace

const Kernels SURVSEL_KERNELS = {row_major_exact,   row_major_rough, column_major_exact, column_major_rough,
                                 genotype_dots,     genotype_mean,   add_plain_dots,     add_combination,
                                 add_upper_product, factorise};

}  // namespace survsel::detail
