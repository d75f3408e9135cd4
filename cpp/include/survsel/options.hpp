#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include "survsel/types.hpp"

namespace survsel {

/// Thrown when Options::interrupted returns true.
class SURVSEL_API Interrupted : public std::runtime_error {
 public:
  Interrupted() : std::runtime_error("the fit was interrupted") {}
};

/// One split of the rows for cross-validation.
struct Fold {
  std::vector<Index> train;
  std::vector<Index> test;
};

/// How a point on a path is chosen.
enum class Criterion {
  kEbic,  ///< A feature costs log(events) + 2 log(p).
  kHbic,  ///< A feature costs log(log(events)) log(p).
  kCrossValidation,
  kVote,  ///< The size that is most frequent on the path; PDAS only.
  kLast,  ///< No tuning: the end of the path.
};

/// What every method takes.
struct Options {
  /// Columns that are always in the model, unpenalised, and not counted in any size.
  std::vector<Index> keep;

  /// The number of cross-validation folds, stratified by event and drawn from `seed`, unless `folds` is
  /// given.
  int cv = 5;
  std::vector<Fold> folds;
  std::uint64_t seed = 0;

  /// 0 means OpenMP's default. The number of threads never changes a result.
  int threads = 0;
  /// Polled about 20 times a second, on the calling thread.
  std::function<bool()> interrupted;
  /// Called on the calling thread with the share of the work done, from 0 to 1.
  std::function<void(double)> progress;
  /// How messages name a column; by default, by its position.
  std::function<std::string(Index)> column_name;
};

}  // namespace survsel
