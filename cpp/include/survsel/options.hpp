#pragma once

#include <cstdint>
#include <functional>
#include <limits>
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

/// Thrown when a fit would not stay within Options::memory.
class SURVSEL_API NotEnoughMemory : public std::runtime_error {
 public:
  NotEnoughMemory(const std::string& message, double bytes) : std::runtime_error(message), bytes(bytes) {}
  /// What the fit needs.
  double bytes;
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
  kVote,         ///< The size that is most frequent on the path; PDAS only.
  kLast,         ///< No tuning: the end of the path.
  kConcordance,  ///< Cross-validation by Harrell's C, which asks only how well a model ranks.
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
  /// Called on the calling thread as each pass over X begins, with its number from 1.
  std::function<void(Index)> on_pass;
  /// The bytes that the fit may take beside X. With few, it makes more passes, and may end a path early.
  double memory = std::numeric_limits<double>::infinity();
};

}  // namespace survsel
