#pragma once

#include <atomic>
#include <chrono>

#include "survsel/options.hpp"

namespace survsel::detail {

/// Applies a caller's options to all that this thread and its helpers do while it lives: it calls the interrupt and
/// progress callbacks, on this thread only.
class Monitor {
 public:
  explicit Monitor(const Options& options);
  ~Monitor();
  Monitor(const Monitor&) = delete;
  Monitor& operator=(const Monitor&) = delete;

  /// This thread's monitor, or null.
  static Monitor* current();
  /// Makes this thread a helper of the monitor's own thread; null ends that.
  static void assist(Monitor* monitor);

  const Options& options;

 private:
  friend void check_interrupt();
  friend void report_progress(double share);
  friend void begin_stage(double first, double last);
  void poll();

  std::atomic<bool> stopping_{false};
  std::atomic<double> progress_{0};
  double stage_start_ = 0, stage_length_ = 1;
  std::chrono::steady_clock::time_point next_poll_;
  Monitor* outer_;
};

/// Throws Interrupted if the caller asked to stop. Cheap, and safe on any thread.
void check_interrupt();

/// Records the share of the present stage that is done, for the caller's progress callback.
void report_progress(double share);

/// What follows is the work between these shares of the whole. Not for a helper thread.
void begin_stage(double first, double last);

}  // namespace survsel::detail
