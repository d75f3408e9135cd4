#include "screen/problem.hpp"

#include <cmath>
#include <set>

#include "runtime/require.hpp"

namespace survsel::detail {

void require_finite(const ConstVectorRef& column, const std::string& name) {
  for (Index i = 0; i < column.size(); ++i) {
    require(std::isfinite(column[i]), "column ", name, " of X has ", std::isnan(column[i]) ? "NaN" : "infinity",
            " in row ", i, "; impute the value or drop the column");
  }
}

Problem::Problem(const Design& design, const Outcome& outcome, const Options& options)
    : storage(design.storage()), options(options), cohort(outcome) {
  require(storage.rows() == cohort.rows(), "X has ", storage.rows(), " rows but the outcome has ", cohort.rows());
  cohort.require_informative();
  std::set<Index> seen;
  for (const Index column : options.keep) {
    require(column >= 0 && column < columns(), "keep names column ", column, ", but X has columns 0 to ",
            columns() - 1);
    if (!seen.insert(column).second) require(false, "keep names column ", column_name(column), " twice");
  }
  kept = storage.gather(options.keep);
  for (Index k = 0; k < kept.cols(); ++k) {
    if (!kept.col(k).allFinite()) reject_column(options.keep[k]);
  }
}

std::string Problem::column_name(Index column) const {
  return options.column_name ? options.column_name(column) : text(column);
}

void Problem::reject_column(Index column) const {
  const std::string name = column_name(column);
  require_finite(storage.gather({column}).col(0), name);
  throw std::invalid_argument(
      text("column ", name, " of X has values too large to square, or a NaN in a row that is left out"));
}

void Problem::sweep(const Sweep& request, const SweepConsumer& consume) {
  ++passes;
  storage.sweep(request, consume);
}

}  // namespace survsel::detail
