#include "matrix/lanes.hpp"

#include <algorithm>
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

TEST_CASE("lanes count the bits of any number of rows") {
  testing::Random random(12);
  std::vector<std::uint32_t> bits(std::size_t{100} * wide_blocks), columns;
  for (std::uint32_t& word : bits) word = random.below(~0U) | random.below(~0U);
  for (; columns.size() < 70; columns.push_back(random.below(100))) {
    for (const std::uint32_t width : {1U, wide_blocks}) {
      std::vector<LaneBlock> expected(width), row(width);
      for (std::uint32_t block = 0; block < width; ++block) {
        for (std::uint32_t lane = 0; lane < block_lanes; ++lane) {
          expected[block].lanes[lane] =
              7 + std::ranges::count_if(columns, [&](std::uint32_t column) {
                return (bits[column * width + block] >> lane & 1) != 0;
              });
        }
      }
      for_each_instruction_set([&] {
        count_lanes(columns, 7, {width, bits.data(), row.data(), 5, 1}, 5);
        CHECK(std::ranges::equal(row, expected, {}, &LaneBlock::lanes, &LaneBlock::lanes));
      });
    }
  }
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
