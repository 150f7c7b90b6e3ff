#include <limits>
#include <pathcount/errors.hpp>

#include "base/wide.hpp"
#include "testing.hpp"

namespace pathcount {

TEST_CASE("128-bit integers print in full") {
  CHECK(to_string(0) == "0");
  CHECK(to_string(Int128{1} << 64) == "18446744073709551616");
  CHECK(to_string(max_int128) == "170141183460469231731687303715884105727");
  CHECK(to_string(-max_int128 - 1) == "-170141183460469231731687303715884105728");
}

TEST_CASE("checked arithmetic throws exactly past the edge") {
  constexpr std::int64_t largest = std::numeric_limits<std::int64_t>::max();
  CHECK(checked_cast<std::int64_t>(Int128{largest}) == largest);
  CHECK_THROWS_AS((void)checked_cast<std::int64_t>(Int128{largest} + 1), OverflowError);
  CHECK_THROWS_AS((void)checked_add(max_int128, Int128{1}), OverflowError);
  CHECK(checked_subtract(-max_int128, Int128{1}) == -max_int128 - 1);
  CHECK_THROWS_AS((void)checked_multiply(Int128{1} << 64, Int128{1} << 63), OverflowError);
  for (const Int128 value : {max_int128, -max_int128 - 1, Int128{0}, Int128{-1}}) {
    CHECK(to_int128(to_wide(value)) == value);
  }
  CHECK_THROWS_AS((void)to_int128(to_wide(max_int128) + 1), OverflowError);
  CHECK_THROWS_AS((void)to_int128(to_wide(-max_int128) - 2), OverflowError);
}

}  // namespace pathcount
