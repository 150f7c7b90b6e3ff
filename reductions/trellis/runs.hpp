// What is still visible of a trellis's updates, along each axis.
#pragma once

#include <array>
#include <cstdint>
#include <pathcount/trellis.hpp>
#include <vector>

namespace pathcount::trellis {

using reductions::Trellis;

/// An add that shows on at least one run. It counts only in cells that were last set before it.
struct VisibleAdd {
  Range runs;
  std::int64_t time;
  std::int64_t amount;
};

/// An axis cut into runs: stretches of rows, or of columns, that the visible updates treat alike.
/// Updates are timed from 1. A run that no set covers has time 0 and value 0.
struct Runs {
  std::vector<std::int64_t> cuts;  // one more than there are runs
  std::vector<std::int64_t> set_times;
  std::vector<std::int64_t> set_values;
  std::vector<VisibleAdd> adds;  // latest first

  [[nodiscard]] std::size_t count() const { return set_times.size(); }
  [[nodiscard]] std::int64_t width(std::size_t run) const { return cuts[run + 1] - cuts[run]; }
};

/// Rows, then columns. Takes O(u log u). Throws InputError for a negative side, an update out of
/// bounds, or one that is neither a set nor, with `allow_adds`, an add.
[[nodiscard]] std::array<Runs, 2> find_runs(const Trellis& grid, bool allow_adds);

}  // namespace pathcount::trellis
