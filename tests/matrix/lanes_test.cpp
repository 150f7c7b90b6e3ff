#include "matrix/lanes.hpp"

#include <algorithm>
#include <numeric>

#include "matrix/bit_rows.hpp"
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
      expected.resize(sums.size(), rows * max_lane_value);
      spread_lanes(columns.data(), {&whole, 1},
                   {width, bits.data(), blocks.data(), 0, max_lane_value}, sums.data());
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

TEST_CASE("a count vector stays right when its levels run out, and as their width changes") {
  CountVector counts(40);
  const std::vector<std::uint32_t> columns{0, 2, 2};
  for (std::uint32_t round = 0; round < 40; ++round) {
    const std::uint32_t largest = round % 3 == 0 ? 1U << 30 : 21'845;
    counts.clear(largest, round % 7 == 0 ? 1000 : 3);
    CHECK(counts.sum(columns) == 0);
    CHECK(counts.add_and_pair(columns) == 1);
    counts.add(columns);
    counts.set(0, largest);
    CHECK(counts.sum(columns) == largest + 8);
  }
}

TEST_CASE("bit-sliced products match sums of single bits, for any number of rows") {
  testing::Random random(13);
  std::vector<BitRow> rows(50);
  for (BitRow& row : rows) {
    for (std::uint64_t& word : row.words) word = random.engine()() | random.engine()();
  }
  std::vector<std::uint32_t> numbers;
  for (std::size_t size = 0; size < 200'000; size = size < 70 ? size + 1 : size * 38) {
    while (numbers.size() < size + picked_lead) numbers.push_back(random.below(rows.size()));
    const auto picked = std::span(numbers).first(size);
    const BitRow& kept = rows[random.below(rows.size())];
    std::vector<std::uint32_t> by_column, by_row(size);
    std::uint64_t pairs = 0, total = 0;
    for (std::uint32_t column = 0; column < row_bits; ++column) {
      const auto bit = [&](const BitRow& row) { return row.words[column / 64] >> column % 64 & 1; };
      if (bit(kept) == 0) continue;
      std::uint64_t entry = 0;
      for (std::size_t i = 0; i < size; ++i) {
        by_row[i] += bit(rows[picked[i]]);
        entry += bit(rows[picked[i]]);
      }
      by_column.push_back(entry);
      total += entry, pairs += entry * (entry - 1) / 2;
    }
    for_each_instruction_set([&] {
      CHECK(count_pairs(rows.data(), picked, kept) == pairs);
      CHECK(count_kept(rows.data(), picked, kept) == total);
      std::vector<std::uint32_t> columns(by_column.size()), shared(size);
      add_kept_by_column(rows.data(), picked, kept, columns.data());
      add_kept_by_row(rows.data(), picked, kept, shared.data());
      CHECK(columns == by_column);
      CHECK(shared == by_row);
    });
  }
}

}  // namespace pathcount::matrix
