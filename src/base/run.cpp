#include "base/run.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>

#include <algorithm>

#include "base/machine.hpp"

namespace pathcount {
namespace {

unsigned process_thread_limit() {
  return static_cast<unsigned>(
      tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism));
}

/// oneTBB's default heeds the cores that the process may run on, but not its CPU quota.
unsigned default_threads() {
  const bool chosen = thread_count() != static_cast<unsigned>(tbb::info::default_concurrency());
  return chosen ? thread_count() : std::min(thread_count(), group_limits().cores.value_or(~0U));
}

}  // namespace

void run_job(const RunOptions& run, const std::function<void()>& job) {
  // An arena may hand the job to another thread.
  const auto within_budget = [&] {
    const BudgetScope scope(run.budget ? run.budget
                                       : std::make_shared<MemoryBudget>(run.memory_bytes));
    job();
  };
  // oneTBB prints a warning when an arena asks for more than the process allows.
  const unsigned threads =
      run.threads == 0 ? default_threads() : std::min(run.threads, process_thread_limit());
  if (threads == thread_count()) {
    within_budget();
  } else {
    tbb::task_arena(static_cast<int>(threads)).execute(within_budget);
  }
}

unsigned thread_count() {
  return static_cast<unsigned>(tbb::this_task_arena::max_concurrency());
}

void Progress::report(std::uint64_t amount) {
  const bool last = done_.fetch_add(amount) + amount >= total_;
  // Workers do not queue behind a slow callback, but the end is always reported.
  const auto lock =
      last ? std::unique_lock(reporting_) : std::unique_lock(reporting_, std::try_to_lock);
  if (!lock) return;
  const double share =
      last ? 1 : std::min(1.0, static_cast<double>(done_) / static_cast<double>(total_));
  if (share > reported_ && (last || share - reported_ >= 0.001)) run_.progress(reported_ = share);
}

}  // namespace pathcount
