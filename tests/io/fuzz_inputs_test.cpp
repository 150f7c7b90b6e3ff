#include "../fuzz/fuzz_targets.hpp"
#include "reading.hpp"

namespace pathcount::testing {
namespace {

TEST_CASE("the fuzzers' seeds are accepted, and their findings break no promise") {
  for (const fuzz::Target& target : fuzz::targets()) {
    const std::string folder = concat(PATHCOUNT_FUZZ_INPUTS "/", target.name);
    std::size_t seeds = 0;
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
      INFO(entry.path().string());
      std::ifstream file(entry.path(), std::ios::binary);
      const bool accepted = target.run(std::string(std::istreambuf_iterator<char>(file), {}));
      if (!entry.path().filename().string().starts_with("seed-")) continue;
      CHECK(accepted);
      ++seeds;
    }
    CHECK(seeds > 0);
  }
}

}  // namespace
}  // namespace pathcount::testing
