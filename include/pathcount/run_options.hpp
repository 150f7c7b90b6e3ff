// What a job may use and how it reports. None of this changes an answer.
#pragma once

#include <cstddef>
#include <functional>
#include <stop_token>
#include <string_view>

namespace pathcount {

struct RunOptions {
  /// The most threads to use. 0 takes those of the caller's oneTBB arena: by default, all cores.
  unsigned threads = 0;

  /// The memory to plan for, in bytes. 0 means three quarters of what the machine or container has.
  std::size_t memory_bytes = 0;

  /// Told the finished share of the current long step, from 0 to 1. It may be called from any
  /// worker thread, but not by two at once for one job. If it throws, so does the job.
  std::function<void(double)> progress = {};

  /// Told the plan that runs, a line at a time. The text is for people and may change.
  std::function<void(std::string_view)> explain = {};

  /// Once a stop is requested, the job throws Cancelled at its next checkpoint.
  std::stop_token stop = {};
};

}  // namespace pathcount
