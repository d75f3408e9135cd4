#pragma once

#include <atomic>
#include <chrono>
#include <functional>

#include "survsel/options.hpp"

namespace survsel::detail {

/// Applies a caller's thread count, interrupt and progress callbacks to all that this thread does while it
/// lives.
class RunScope {
 public:
  explicit RunScope(const Options& options);
  ~RunScope();
  RunScope(const RunScope&) = delete;
  RunScope& operator=(const RunScope&) = delete;

  const Options& options;
  std::atomic<bool> stopping{false};
  std::atomic<double> progress{0};
  std::chrono::steady_clock::time_point next_poll;

 private:
  RunScope* outer_;
};

/// Throws Interrupted if the caller asked to stop. Cheap, and safe on any thread.
void check_interrupt();

/// Records the share of the work done, for the caller's progress callback.
void report_progress(double share);

/// Calls body(0) to body(count - 1) in any order, and rethrows the exception of the lowest failing call.
/// `work` is a rough count of operations over all calls. Small work, nested calls and calls in a forked child
/// run on this thread.
void parallel_for(Index count, double work, const std::function<void(Index)>& body);

/// `work` for calls that are always worth a thread each.
constexpr double kHeavyWork = 1e12;

}  // namespace survsel::detail
