#pragma once

#include <functional>

#include "runtime/algebra.hpp"

namespace survsel::detail {

/// What one pass over X computes. Each column x is first shifted by its own entry in `reference_row`, so that
/// a large mean cannot cancel its spread.
struct Sweep {
  /// rows x m: the pass gives x'v for each column v.
  Matrix vectors;
  /// rows x s: the pass gives sum(w x^2) for each column w.
  Matrix square_weights;
  /// Negative: no shift.
  Index reference_row = -1;
  /// Allows an error of kApproximationError * |x| * |v| in each product.
  bool approximate = false;
  /// Reads even the rows that every vector gives weight 0, so that a NaN or infinity there shows.
  bool every_row = false;

  Index outputs() const { return vectors.cols() + square_weights.cols(); }
};

/// Single-precision sums of at most 1024 terms, with the rounding of both factors.
constexpr double kApproximationError = 1030 * 6e-8;

/// The results of a Sweep for the columns from `first` on.
struct SweepChunk {
  Index first;
  /// A row per column of X; a column per vector, then per square weight.
  Eigen::Ref<const Matrix> products;
  Eigen::Ref<const Vector> shifts;
};

/// Is handed every column once, in any order and from several threads at a time.
using SweepConsumer = std::function<void(const SweepChunk&)>;

/// One of the sweeps that share a reading of X.
struct Pass {
  const Sweep& request;
  SweepConsumer consume;
};

using Passes = std::vector<Pass>;

/// Calls visit(first, count) on the chunks of some columns, in parallel. `work` is that of one column.
void for_each_chunk(Index columns, double work, const std::function<void(Index, Index)>& visit);

/// X as the solvers see it: products with a few vectors, and a few whole columns.
class Storage {
 public:
  Storage(Index rows, Index columns);
  virtual ~Storage() = default;

  Index rows() const { return rows_; }
  Index columns() const { return columns_; }

  /// Reads each part of X once for all the passes. Each gets the products that it would get alone.
  virtual void sweep_together(const Passes& passes) const = 0;
  void sweep(const Sweep& request, const SweepConsumer& consume) const { sweep_together({{request, consume}}); }
  /// Copies of the given columns, side by side.
  virtual Matrix gather(const Indices& columns) const = 0;
  /// The same, but the entries outside these rows may be left unset.
  virtual Matrix gather_rows(const Indices& columns, const Indices& /*rows*/) const { return gather(columns); }
  /// How many entries are worth gathering at once: more where each call has a price.
  virtual Index gather_size() const { return Index{1} << 17; }
  /// How many columns are worth that, if they are not to take much memory.
  Index portion() const;
  /// As `gather`, a portion at a time: a view copies what it gathers.
  Matrix gather_many(const Indices& columns) const;
  /// Calls visit(first, columns) on copies of all the columns, a few at a time and from several threads at once.
  void for_each_portion(const std::function<void(Index, Matrix&)>& visit) const;

 private:
  Index rows_;
  Index columns_;
};

}  // namespace survsel::detail
