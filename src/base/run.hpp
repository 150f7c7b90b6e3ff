// Honouring RunOptions: threads, memory, progress, cancellation and the plan's text.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>
#include <pathcount/errors.hpp>
#include <pathcount/run_options.hpp>
#include <string>
#include <type_traits>

#include "base/budget.hpp"

namespace pathcount {

/// Runs `job` on at most `run.threads` threads, with `run.budget` or else a new budget as current.
void run_job(const RunOptions& run, const std::function<void()>& job);

/// The threads that a parallel loop started here may use.
[[nodiscard]] unsigned thread_count();

inline void check_stop(const RunOptions& run) {
  if (run.stop.stop_requested()) throw Cancelled();
}

/// Joins strings and integers into one message.
template <class... Parts>
[[nodiscard]] std::string concat(const Parts&... parts) {
  std::string text;
  const auto append = [&]<class Part>(const Part& part) {
    if constexpr (std::is_integral_v<Part> && !std::is_same_v<Part, char>) {
      text += std::to_string(part);
    } else {
      text += part;
    }
  };
  (append(parts), ...);
  return text;
}

/// Reports one line of the plan, if anyone listens.
template <class... Parts>
void explain(const RunOptions& run, const Parts&... parts) {
  if (run.explain) run.explain(concat(parts...));
}

/// One long step. `advance` is thread-safe, and is also the step's checkpoint for cancellation.
class Progress {
 public:
  Progress(const RunOptions& run, std::uint64_t total) : run_(run), total_(total) {}

  void advance(std::uint64_t amount) {
    check_stop(run_);
    if (run_.progress) report(amount);
  }

 private:
  void report(std::uint64_t amount);

  const RunOptions& run_;
  std::uint64_t total_;
  std::atomic<std::uint64_t> done_ = 0;
  std::mutex reporting_;
  double reported_ = 0;
};

}  // namespace pathcount
