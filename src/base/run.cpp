#include "base/run.hpp"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <fstream>

namespace pathcount {
namespace {

unsigned process_thread_limit() {
  return static_cast<unsigned>(
      tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism));
}

std::size_t machine_memory() {
  auto bytes = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) *
               static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  for (const char* container_limit :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    std::size_t limit = 0;
    if (std::ifstream(container_limit) >> limit) bytes = std::min(bytes, limit);
  }
  return bytes;
}

}  // namespace

void with_threads(const RunOptions& run, const std::function<void()>& job) {
  // oneTBB prints a warning when an arena asks for more than the process allows.
  const unsigned threads = run.threads == 0 ? 0 : std::min(run.threads, process_thread_limit());
  if (threads == 0 || threads == thread_count()) {
    job();
  } else {
    tbb::task_arena(static_cast<int>(threads)).execute(job);
  }
}

unsigned thread_count() {
  return static_cast<unsigned>(tbb::this_task_arena::max_concurrency());
}

std::size_t memory_budget(const RunOptions& run) {
  if (run.memory_bytes != 0) return run.memory_bytes;
  static const std::size_t default_budget = machine_memory() / 4 * 3;
  return default_budget;
}

std::string format_bytes(double bytes) {
  constexpr std::array units{"B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
  std::size_t unit = 0;
  for (; bytes >= 1024 && unit + 1 < units.size(); ++unit) bytes /= 1024;
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), "%.*f %s", unit == 0 ? 0 : 1, bytes, units[unit]);
  return text.data();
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
