// libFuzzer's entry. PATHCOUNT_FUZZ_TARGET names the reader; scripts/fuzz builds and runs this.
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "fuzz_targets.hpp"

namespace {

const pathcount::fuzz::Target& chosen_target() {
  const char* name = std::getenv("PATHCOUNT_FUZZ_TARGET");
  for (const auto& target : pathcount::fuzz::targets()) {
    if (name != nullptr && target.name == name) return target;
  }
  std::fputs("PATHCOUNT_FUZZ_TARGET must name a folder of tests/fuzz/inputs\n", stderr);
  std::_Exit(2);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const auto& target = chosen_target();
  target.run({reinterpret_cast<const char*>(data), size});
  return 0;
}
