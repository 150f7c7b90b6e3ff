#include "matrix/instruction_sets.hpp"

#include <hwy/targets.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <pathcount/errors.hpp>
#include <string>

namespace pathcount::matrix {
namespace {

struct SetLevel {
  InstructionSet set;
  std::string_view name;
  std::string_view spelling;  ///< in the environment
  std::int64_t target;
};

/// Best first.
constexpr std::array<SetLevel, 6> set_levels{
    {{InstructionSet::avx512, "AVX-512", "avx512-popcount", HWY_AVX3_DL},
     {InstructionSet::avx512, "AVX-512", "avx512", HWY_AVX3},
     {InstructionSet::avx2, "AVX2", "avx2", HWY_AVX2},
     {InstructionSet::sse4, "SSE4", "sse4", HWY_SSE4},
     {InstructionSet::neon, "NEON", "neon", HWY_NEON},
     {InstructionSet::portable, "portable", "portable", HWY_EMU128 | HWY_SCALAR}}};

/// Highway numbers its targets best first, in rising bits.
constexpr std::int64_t better_than(std::int64_t target) {
  return (target & -target) - 1;
}

constexpr const char* cap_variable = "PATHCOUNT_INSTRUCTION_SET";

/// The targets left, or 0 if the cap names none. Asking the processor traps under a hypervisor.
std::int64_t apply_cap() {
  const std::int64_t supported = hwy::SupportedTargets();
  const char* cap = std::getenv(cap_variable);
  if (cap == nullptr || *cap == '\0') return supported;
  const auto* level = std::ranges::find(set_levels, cap, &SetLevel::spelling);
  if (level == set_levels.end()) return 0;
  // This must come last: in Highway 1.0, asking for the targets also chooses among all of them.
  hwy::DisableTargets(better_than(level->target));
  return supported & ~better_than(level->target);
}

/// Set as the program starts, since a kernel may run before anything asks.
std::int64_t usable_targets = apply_cap();

}  // namespace

InstructionSet instruction_set() {
  for (const SetLevel& level : set_levels) {
    if ((usable_targets & level.target) != 0) return level.set;
  }
  const char* cap = std::getenv(cap_variable);
  if (cap == nullptr ||
      std::ranges::find(set_levels, cap, &SetLevel::spelling) != set_levels.end()) {
    return InstructionSet::portable;
  }
  throw InputError(std::string(cap_variable) + " takes avx512-popcount, avx512, avx2, sse4, neon " +
                   "or portable, not \"" + cap + "\"");
}

std::string_view name(InstructionSet set) {
  return std::ranges::find(set_levels, set, &SetLevel::set)->name;
}

void for_each_instruction_set(const std::function<void()>& job) {
  struct Restore {
    std::int64_t targets = usable_targets;
    ~Restore() {
      usable_targets = targets;
      hwy::SetSupportedTargetsForTest(0);
    }
  } const all;
  for (const SetLevel& level : set_levels) {
    if ((all.targets & level.target) == 0) continue;
    hwy::SetSupportedTargetsForTest(usable_targets = all.targets & ~better_than(level.target));
    job();
  }
}

}  // namespace pathcount::matrix
