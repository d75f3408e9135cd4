#include "survsel/design.hpp"

#include <utility>

#include "design/kernels.hpp"
#include "design/storage.hpp"
#include "runtime/parallel.hpp"
#include "runtime/require.hpp"

namespace survsel {

void detail::for_each_chunk(Index columns, double work, const std::function<void(Index, Index)>& visit) {
  parallel_for(
      rounded_up(columns, kChunkColumns) / kChunkColumns, work * static_cast<double>(columns),
      [&](Index chunk) { visit(chunk * kChunkColumns, std::min(kChunkColumns, columns - chunk * kChunkColumns)); });
}

detail::Storage::Storage(Index rows, Index columns) : rows_(rows), columns_(columns) {
  require(rows > 0 && columns > 0, "X has ", rows, " rows and ", columns, " columns; it needs at least one of each");
}

Index detail::Storage::portion() const {
  constexpr Index kMostEntries = Index{1} << 21;
  return std::max(std::clamp<Index>(kMostEntries / rows_, 8, 64), gather_size() / rows_);
}

detail::Matrix detail::Storage::gather_many(const Indices& wanted) const {
  if (length(wanted) <= portion()) return gather(wanted);
  Matrix values(rows_, length(wanted));
  for (Index first = 0; first < values.cols(); first += portion()) {
    const Index count = std::min(portion(), values.cols() - first);
    values.middleCols(first, count) = gather({wanted.begin() + first, wanted.begin() + first + count});
  }
  return values;
}

void detail::Storage::for_each_portion(const std::function<void(Index, Matrix&)>& visit) const {
  // Fewer would waste most of each cache line of a matrix that lies by rows.
  constexpr Index kLeastColumns = 8;
  const Index portion = std::max(gather_size() / std::max(rows_, kChunkColumns), kLeastColumns);
  parallel_for(rounded_up(columns_, portion) / portion, 10.0 * static_cast<double>(rows_ * columns_), [&](Index k) {
    Matrix values = gather(positions_from(k * portion, std::min(portion, columns_ - k * portion)));
    visit(k * portion, values);
  });
}

Design::Design(std::shared_ptr<const detail::Storage> storage) : storage_(std::move(storage)) {}
Index Design::rows() const { return storage_->rows(); }
Index Design::columns() const { return storage_->columns(); }

}  // namespace survsel
