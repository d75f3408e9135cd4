#include "runtime/parallel.hpp"

#include <algorithm>
#include <exception>
#include <mutex>
#include <thread>

#include "runtime/require.hpp"

#ifdef _OPENMP
#include <omp.h>
#endif
#ifndef _WIN32
#include <unistd.h>
#endif

namespace survsel::detail {
namespace {

using Clock = std::chrono::steady_clock;
constexpr auto kPollInterval = std::chrono::milliseconds(50);
constexpr double kLeastParallelWork = 5e4;

thread_local RunScope* current_scope = nullptr;
thread_local bool is_helper = false;

#ifndef _WIN32
const pid_t loading_process = getpid();
#endif

// A forked child inherits OpenMP's thread pool without its threads, and would wait for them for ever.
[[maybe_unused]] bool is_forked_child() {
#ifdef _WIN32
  return false;
#else
  return getpid() != loading_process;
#endif
}

int available_threads() {
#ifdef _OPENMP
  if (omp_in_parallel() || is_forked_child()) return 1;
  const int requested = current_scope ? current_scope->options.threads : 0;
  return requested > 0 ? requested : omp_get_max_threads();
#else
  return 1;
#endif
}

void poll_caller(RunScope& scope) {
  if (is_helper || scope.stopping) return;
  const auto now = Clock::now();
  if (now < scope.next_poll) return;
  scope.next_poll = now + kPollInterval;
  if (scope.options.interrupted && scope.options.interrupted()) {
    scope.stopping = true;
  } else if (scope.options.progress) {
    try {
      scope.options.progress(scope.progress);
    } catch (...) {
      scope.stopping = true;
      throw;
    }
  }
}

class SharedLoop {
 public:
  SharedLoop(Index count, const std::function<void(Index)>& body) : count_(count), body_(body), failed_at_(count) {}

  void work() {
    for (Index i = next_++; i < count_; i = next_++) {
      if (i < failed_at_) {
        attempt(i, [&] {
          check_interrupt();
          body_(i);
        });
      }
      ++done_;
    }
  }

  // Only the calling thread may poll for an interrupt, so it cannot just sleep at the barrier.
  void watch() {
    const auto patient_from = Clock::now() + std::chrono::milliseconds(5);
    while (done_ < count_) {
      if (Clock::now() < patient_from) {
        std::this_thread::yield();
        continue;
      }
      std::this_thread::sleep_for(std::chrono::microseconds(200));
      if (current_scope) attempt(-1, [] { poll_caller(*current_scope); });
    }
  }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  template <class Action>
  void attempt(Index i, const Action& action) {
    try {
      action();
    } catch (...) {
      const std::lock_guard<std::mutex> lock(mutex_);
      if (i < failed_at_) {
        failed_at_ = i;
        failure_ = std::current_exception();
      }
    }
  }

  const Index count_;
  const std::function<void(Index)>& body_;
  std::atomic<Index> next_{0};
  std::atomic<Index> done_{0};
  std::atomic<Index> failed_at_;
  std::mutex mutex_;
  std::exception_ptr failure_;
};

}  // namespace

RunScope::RunScope(const Options& options)
    : options(options), next_poll(Clock::now() + kPollInterval), outer_(current_scope) {
  require(options.threads >= 0, "threads must not be negative, got ", options.threads);
  current_scope = this;
}

RunScope::~RunScope() { current_scope = outer_; }

void check_interrupt() {
  if (!current_scope) return;
  poll_caller(*current_scope);
  if (current_scope->stopping) throw Interrupted();
}

void report_progress(double share) {
  if (current_scope && share > current_scope->progress) current_scope->progress = std::min(share, 1.0);
}

void parallel_for(Index count, double work, const std::function<void(Index)>& body) {
  const int threads = count < 2 || work < kLeastParallelWork ? 1 : available_threads();
  if (threads == 1) {
    for (Index i = 0; i < count; ++i) {
      check_interrupt();
      body(i);
    }
    return;
  }
  SharedLoop loop(count, body);
  RunScope* const scope = current_scope;
  const auto caller = std::this_thread::get_id();
#pragma omp parallel num_threads(threads)
  {
    if (std::this_thread::get_id() == caller) {
      loop.work();
      loop.watch();
    } else {
      current_scope = scope;
      is_helper = true;
      loop.work();
      is_helper = false;
      current_scope = nullptr;
    }
  }
  loop.rethrow();
  check_interrupt();
}

}  // namespace survsel::detail
