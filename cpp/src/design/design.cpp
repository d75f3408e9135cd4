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

Design::Design(std::shared_ptr<const detail::Storage> storage) : storage_(std::move(storage)) {}
Index Design::rows() const { return storage_->rows(); }
Index Design::columns() const { return storage_->columns(); }

}  // namespace survsel
