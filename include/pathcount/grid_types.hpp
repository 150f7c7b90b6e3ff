// The plain types that describe operations on arrays and grids.
#pragma once

#include <cstdint>
#include <variant>
#include <vector>

namespace pathcount {

/// The indices from `lo` up to, but not including, `hi`.
struct Range {
  std::int64_t lo = 0;
  std::int64_t hi = 0;

  /// From `first` through `last`, which is below the largest integer.
  [[nodiscard]] static constexpr Range inclusive(std::int64_t first, std::int64_t last) {
    return {first, last + 1};
  }

  [[nodiscard]] constexpr std::int64_t size() const { return hi - lo; }
  [[nodiscard]] constexpr bool empty() const { return hi <= lo; }
  friend constexpr bool operator==(Range, Range) = default;
};

/// With a constant c, each value x in a box becomes x + c, c, min(x, c) or max(x, c).
enum class Update : std::uint8_t { add, set, chmin, chmax };

/// What to find out about the values in a box. The last two also ask for a cell that has the value.
enum class Query : std::uint8_t { sum, max, min, argmax, argmin };

/// One step of a grid script.
struct GridOperation {
  std::variant<Update, Query> kind;
  /// One range for each dimension.
  std::vector<Range> box;
  /// Queries ignore it.
  std::int64_t constant = 0;

  friend bool operator==(const GridOperation&, const GridOperation&) = default;
};

}  // namespace pathcount
