#include "matrix/lanes.hpp"

#include <numeric>

#include "matrix/count_vector.hpp"
#include "matrix/instruction_sets.hpp"
#include "testing.hpp"

namespace pathcount::matrix {

TEST_CASE("panels of the largest lane values add up exactly") {
  constexpr std::uint32_t rows = 43;
  std::vector<std::uint32_t> columns(rows);
  std::iota(columns.begin(), columns.end(), 0);
  const std::vector<std::uint32_t> bits(wide_blocks, ~0U);
  std::vector<LaneBlock> blocks(std::size_t{rows} * wide_blocks);
  for (LaneBlock& block : blocks) block.lanes.fill(max_lane_value);
  const Stretch whole{0, rows, 0, rows};
  for_each_instruction_set([&] {
    for (const std::uint32_t width : {1U, wide_blocks}) {
      const std::uint32_t lanes = width * block_lanes;
      std::vector<std::uint32_t> sums(rows + lanes), expected(rows, lanes * max_lane_value);
      expected.resize(sums.size(), 2 * rows * max_lane_value);
      spread_lanes(columns.data(), {&whole, 1},
                   {width, bits.data(), blocks.data(), 0, max_lane_value}, 2, sums.data());
      CHECK(sums == expected);
    }
  });
}

TEST_CASE("a count vector stays right when its levels run out") {
  CountVector counts(3);
  const std::vector<std::uint32_t> columns{0, 2, 2};
  for (std::uint32_t round = 0; round < 9; ++round) {
    counts.clear(1U << 30, 0);
    CHECK(counts.sum(columns) == 0);
    const Stretch all{0, 3, 0, 0};
    CHECK(counts.add(columns.data(), {&all, 1}));
    counts.set(0, 1U << 30);
    CHECK(counts.sum(columns) == (1U << 30) + 4);
  }
}

}  // namespace pathcount::matrix
