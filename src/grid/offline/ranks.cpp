#include "grid/offline/ranks.hpp"

#include <bit>
#include <numeric>

namespace pathcount::grid {

Ranked rank_coordinates(std::span<const std::int64_t> coordinates) {
  struct Numbered {
    std::uint64_t key;
    std::uint32_t number;
  };
  const std::uint32_t count = to_id(coordinates.size());
  Vector<Numbered> sorted(count), next(count);
  std::uint64_t any_bits = 0;
  for (std::uint32_t i = 0; i < count; ++i) {
    sorted[i] = {static_cast<std::uint64_t>(coordinates[i]), i};
    any_bits |= sorted[i].key;
  }
  const int digit_bits = count < 2048 ? 8 : 11;
  Vector<std::uint32_t> starts(std::size_t{1} << digit_bits);
  for (int shift = 0; shift < static_cast<int>(std::bit_width(any_bits)); shift += digit_bits) {
    const auto digit = [&](const Numbered& item) {
      return item.key >> shift & (starts.size() - 1);
    };
    std::fill(starts.begin(), starts.end(), 0);
    for (const Numbered& item : sorted) ++starts[digit(item)];
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::uint32_t{0});
    for (const Numbered& item : sorted) next[starts[digit(item)]++] = item;
    sorted.swap(next);
  }
  next = Vector<Numbered>();

  Ranked ranked{{}, Vector<std::uint32_t>(count), Vector<std::uint32_t>(count)};
  ranked.cuts.reserve(count);
  for (std::uint32_t i = 0; i < count; ++i) {
    if (i == 0 || sorted[i].key != sorted[i - 1].key) {
      ranked.cuts.push_back(static_cast<std::int64_t>(sorted[i].key));
    }
    ranked.order[i] = sorted[i].number;
    ranked.ranks[sorted[i].number] = static_cast<std::uint32_t>(ranked.cuts.size() - 1);
  }
  return ranked;
}

}  // namespace pathcount::grid
