// What the fuzzer runs on each input. The ordinary tests run the same on the seeds and findings.
#pragma once

#include <span>
#include <string_view>

namespace pathcount::fuzz {

struct Target {
  /// Also the name of its folder of inputs.
  std::string_view name;
  /// The first byte picks options, and the rest is the file. Returns whether the file was accepted.
  /// Throws std::logic_error if a reader breaks a promise.
  bool (*run)(std::string_view input);
};

std::span<const Target> targets();

}  // namespace pathcount::fuzz
