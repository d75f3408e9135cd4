#include <algorithm>
#include <cstdlib>

#include "design/kernels.hpp"
#include "design/storage.hpp"
#include "runtime/parallel.hpp"
#include "runtime/require.hpp"
#include "survsel/design.hpp"

namespace survsel {
namespace detail {
namespace {

/// A Sweep's vectors, arranged for the kernel that suits it.
class Operands {
 public:
  Operands(const Sweep& request, bool row_major, bool genotypes)
      : by_column_(request.vectors.rows(), request.outputs()),
        step_((request.outputs() + kOperandPadding - 1) / kOperandPadding * kOperandPadding) {
    const Index n_squares = request.square_weights.cols();
    by_column_.leftCols(request.vectors.cols()) = request.vectors;
    if (n_squares > 0) by_column_.rightCols(n_squares) = request.square_weights;
    for (Index i = 0; i < by_column_.rows(); ++i) {
      if (request.every_row || (by_column_.row(i).array() != 0).any()) used_rows_.push_back(i);
    }
    // Down a column, the rough kernel pays for a whole register of operands.
    const bool rough = request.approximate && n_squares == 0 && (row_major || request.outputs() > 4);
    if (genotypes && n_squares == 0 && request.outputs() <= (request.approximate ? 4 : 2)) {
      kernel = kernels().genotype_dots;
      if (request.approximate) rough_by_column_ = by_column_.cast<float>();
      shared.rough_operands_by_column = rough_by_column_.data();
    } else if (rough) {
      arrange(rough_by_row_);
      kernel = row_major ? kernels().row_major_rough : kernels().column_major_rough;
    } else {
      if (row_major) arrange(by_row_);
      kernel = row_major ? kernels().row_major_exact : kernels().column_major_exact;
    }
    shared.used_rows = used_rows_.data();
    shared.n_used_rows = length(used_rows_);
    shared.n_operands = request.outputs();
    shared.n_squares = n_squares;
    shared.operands_by_column = by_column_.data();
    shared.operands_by_row = by_row_.data();
    shared.rough_operands_by_row = rough_by_row_.data();
    shared.operand_step = step_;
  }

  void (*kernel)(const DenseChunk&);
  /// The fields that all chunks have in common.
  DenseChunk shared{};

 private:
  template <class Target>
  void arrange(Target& target) const {
    target.setZero(step_, length(used_rows_));
    for (Index i = 0; i < target.cols(); ++i) {
      for (Index k = 0; k < by_column_.cols(); ++k) {
        target(k, i) = static_cast<typename Target::Scalar>(by_column_(used_rows_[i], k));
      }
    }
  }

  Matrix by_column_;
  Index step_;
  Matrix by_row_;
  Eigen::MatrixXf rough_by_row_;
  Eigen::MatrixXf rough_by_column_;
  Indices used_rows_;
};

template <class T, Element kElement>
struct Numbers {
  double at(Index row, Index column) const { return data[row * layout.row_step + column * layout.column_step]; }
  void describe(DenseChunk& chunk, Index /*first*/) const { chunk.element = kElement; }

  const T* data;
  Layout layout;
};

/// Its layout has a column_step in bytes, and no row_step.
struct Genotypes {
  double at(Index row, Index column) const {
    const double counts[4] = {2, means[column], 1, 0};
    return counts[data[column * layout.column_step + row / 4] >> (2 * (row % 4)) & 3];
  }
  void describe(DenseChunk& chunk, Index first) const {
    chunk.element = Element::kGenotype;
    chunk.fills = means.data() + first;
  }

  const std::uint8_t* data;
  Layout layout;
  Vector means;
};

template <class Entries>
class DenseStorage final : public Storage {
 public:
  explicit DenseStorage(Entries entries)
      : Storage(entries.layout.rows, entries.layout.columns), layout_(entries.layout), entries_(std::move(entries)) {
    require(entries_.data != nullptr, "X is a null pointer");
  }

  void sweep(const Sweep& request, const SweepConsumer& consume) const override {
    constexpr bool kGenotypes = std::is_same_v<Entries, Genotypes>;
    const Operands operands(request, !kGenotypes && layout_.column_step == 1 && layout_.row_step != 1, kGenotypes);
    const Index n_chunks = (columns() + kChunkColumns - 1) / kChunkColumns;
    parallel_for(n_chunks, static_cast<double>(rows() * columns()), [&](Index index) {
      const Index first = index * kChunkColumns;
      const Index count = std::min(kChunkColumns, columns() - first);
      Matrix products = Matrix::Zero(kChunkColumns, request.outputs());
      Eigen::MatrixXf scratch(kChunkColumns, operands.shared.operand_step);
      Vector shifts = Vector::Zero(kChunkColumns);
      if (request.reference_row >= 0) {
        for (Index j = 0; j < count; ++j) shifts[j] = at(request.reference_row, first + j);
      }
      DenseChunk chunk = operands.shared;
      entries_.describe(chunk, first);
      chunk.data = entries_.data + first * layout_.column_step;
      chunk.rows = rows();
      chunk.columns = count;
      chunk.row_step = layout_.row_step;
      chunk.column_step = layout_.column_step;
      chunk.shifts = shifts.data();
      chunk.products = products.data();
      chunk.scratch = scratch.data();
      operands.kernel(chunk);
      consume({first, products.topRows(count), shifts.head(count)});
    });
  }

  Matrix gather(const Indices& wanted) const override {
    Matrix out(rows(), length(wanted));
    const bool by_rows = std::abs(layout_.column_step) < std::abs(layout_.row_step);
    // Along rows, a band fills one cache line of each copy while it stays within a few pages of X.
    const Index band = by_rows ? 8 : rows();
    const Index group = by_rows ? std::max<Index>(out.cols(), 1) : 16;
    const Index n_bands = (rows() + band - 1) / band;
    const Index n_groups = (out.cols() + group - 1) / group;
    parallel_for(n_bands * n_groups, 4.0 * static_cast<double>(out.size()), [&](Index task) {
      const Index top = task % n_bands * band, bottom = std::min(top + band, rows());
      const Index left = task / n_bands * group, right = std::min(left + group, out.cols());
      for (Index j = left; j < right; ++j) {
        for (Index i = top; i < bottom; ++i) out(i, j) = at(i, wanted[j]);
      }
    });
    return out;
  }

 private:
  double at(Index row, Index column) const { return entries_.at(row, column); }

  const Layout layout_;
  const Entries entries_;
};

}  // namespace
}  // namespace detail

using detail::Element;

namespace {

template <class Entries>
Design design_of(Entries entries) {
  return Design(std::make_shared<detail::DenseStorage<Entries>>(std::move(entries)));
}

}  // namespace

Design Design::dense(const double* data, Layout layout) {
  return design_of(detail::Numbers<double, Element::kFloat64>{data, layout});
}

Design Design::dense(const float* data, Layout layout) {
  return design_of(detail::Numbers<float, Element::kFloat32>{data, layout});
}

Design Design::dense(const std::int8_t* data, Layout layout) {
  return design_of(detail::Numbers<std::int8_t, Element::kInt8>{data, layout});
}

Design Design::genotypes(Span<std::uint8_t> codes, Index samples) {
  const Index step = (samples + 3) / 4;
  detail::require(samples > 0 && codes.size() % step == 0, codes.size(),
                  " bytes of genotypes are not whole variants of ", samples, " samples");
  detail::Genotypes entries{codes.data(), {samples, codes.size() / step, 0, step}, detail::Vector(codes.size() / step)};
  const Index count = entries.means.size();
  detail::parallel_for(
      (count + detail::kChunkColumns - 1) / detail::kChunkColumns, static_cast<double>(codes.size()), [&](Index chunk) {
        for (Index j = chunk * detail::kChunkColumns; j < std::min(count, (chunk + 1) * detail::kChunkColumns); ++j) {
          entries.means[j] = detail::kernels().genotype_mean(codes.data() + j * step, samples);
        }
      });
  return design_of(std::move(entries));
}

}  // namespace survsel
