// The SIMD kernels, as a table of functions per instruction set. The kernels' own source is compiled for
// wider instruction sets than the rest, so it shares plain data only: the linker would merge inline
// functions.
#pragma once

#include <cstddef>

namespace survsel {
using Index = std::ptrdiff_t;
}

namespace survsel::detail {

enum class Element { kFloat64, kFloat32, kInt8, kGenotype };

/// Columns per DenseChunk.
constexpr Index kChunkColumns = 256;
/// Row-major operands are padded with zeros to a multiple of this many vectors.
constexpr Index kOperandPadding = 16;

/// Up to kChunkColumns columns of a dense matrix, and what to multiply them by.
struct DenseChunk {
  Element element;
  const void* data;
  Index rows, columns, row_step, column_step;
  /// kChunkColumns values, one subtracted from each column.
  const double* shifts;
  /// For genotypes, whose column_step is in bytes: what a missing call counts as in each column.
  const double* fills;
  /// The rows to read, ascending.
  const Index* used_rows;
  Index n_used_rows;
  /// The last n_squares of the n_operands multiply the squared columns.
  Index n_operands, n_squares;
  /// Each kernel reads one of these. By column: `rows` values per operand. By row: `operand_step` values per
  /// used row.
  const double* operands_by_column;
  const double* operands_by_row;
  const float* rough_operands_by_row;
  /// Null unless genotype_dots may be rough.
  const float* rough_operands_by_column;
  Index operand_step;
  /// kChunkColumns zeros per operand, to which the products are added.
  double* products;
  /// kChunkColumns floats per padded operand.
  float* scratch;
};

struct Kernels {
  /// For column_step == 1.
  void (*row_major_exact)(const DenseChunk&);
  void (*row_major_rough)(const DenseChunk&);
  /// For any steps, and fastest for row_step == 1.
  void (*column_major_exact)(const DenseChunk&);
  void (*column_major_rough)(const DenseChunk&);
  /// For genotypes and a few operands: it skips the tile.
  void (*genotype_dots)(const DenseChunk&);
  /// The mean count of the first allele over the calls of one variant; 0 if all are missing.
  double (*genotype_mean)(const unsigned char* codes, Index rows);
  /// out[i + j * out_step] += a[i]'b[j]. Equal vectors give equal products, wherever they stand.
  void (*add_dots)(const double* const* a, Index n_a, const double* const* b, Index n_b, Index size, double* out,
                   Index out_step);
  /// out += the sum of weights[i] * a[i].
  void (*add_combination)(const double* const* a, const double* weights, Index n_a, Index size, double* out);
  /// Adds a b' to the upper triangle of `out`, and to some entries below it. All three have `size` rows, a multiple
  /// of kOperandPadding; a and b have `depth` columns, and only the first `columns` of `out` are needed.
  void (*add_upper_product)(const double* a, const double* b, Index size, Index columns, Index depth, double* out);
  /// Overwrites columns `first` to `last` of an upper triangle with its Cholesky factor, given the earlier ones.
  /// `first` is a multiple of 4.
  void (*factorise)(double* matrix, Index step, Index first, Index last, double least_pivot);
};

extern const Kernels baseline_kernels;
extern const Kernels avx2_kernels;
extern const Kernels avx512_kernels;

/// The widest kernels that this processor runs, or at most those that SURVSEL_SIMD names.
const Kernels& kernels();
const char* simd_level();

}  // namespace survsel::detail
