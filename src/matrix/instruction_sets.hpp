// The instruction set that vector kernels use. It is chosen at run time.
#pragma once

#include <functional>
#include <string_view>

namespace pathcount::matrix {

enum class InstructionSet { portable, neon, sse4, avx2, avx512 };

/// The best that the processor has, or that PATHCOUNT_INSTRUCTION_SET allows. Throws InputError if
/// that variable names none.
[[nodiscard]] InstructionSet instruction_set();

[[nodiscard]] std::string_view name(InstructionSet set);

/// For tests and benchmarks: calls `job` under each instruction set that is compiled in and that
/// the processor has, best first. The choice holds for the whole process, so nothing else may run.
void for_each_instruction_set(const std::function<void()>& job);

}  // namespace pathcount::matrix
