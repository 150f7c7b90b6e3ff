#include "base/parallel.hpp"

#include <algorithm>
#include <numeric>

#include "base/tally.hpp"
#include "testing.hpp"

namespace pathcount {

TEST_CASE("a parallel scan equals a serial one") {
  for (const std::size_t count : {std::size_t{0}, light_grain, 3 * light_grain + 5}) {
    std::vector<std::uint32_t> sizes(count), expected(count), got(count);
    testing::Random random(count);
    for (std::uint32_t& size : sizes) size = random.below(9);
    std::exclusive_scan(sizes.begin(), sizes.end(), expected.begin(), 0U);
    run_job({.threads = 4}, [&] {
      CHECK(thread_count() == 4);
      CHECK(parallel_scan(
                count, [&](std::size_t i) { return sizes[i]; },
                [&](std::size_t i, std::uint32_t sum) { got[i] = sum; }) ==
            std::accumulate(sizes.begin(), sizes.end(), 0U));
    });
    CHECK(got == expected);
  }
}

TEST_CASE("a parallel loop passes on what its body throws") {
  const auto body = [](std::size_t begin, std::size_t /*end*/) {
    if (begin == 500) throw InputError("halfway");
  };
  CHECK_THROWS_WITH_AS(parallel_for(1000, 1, body), "halfway", InputError);
}

TEST_CASE("zeroed buffers are zero and aligned, whether small or mapped") {
  for (const std::size_t size : {1, 131'071, 131'072, 524'289}) {
    const auto buffer = Buffer<std::uint32_t>::zeroed(size);
    CHECK(std::count(buffer.begin(), buffer.end(), 0U) == size);
    CHECK(reinterpret_cast<std::uintptr_t>(buffer.data()) % 64 == 0);
  }
}

}  // namespace pathcount
