// Reading grid scripts. input.hpp lists the errors.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <pathcount/grid_types.hpp>
#include <pathcount/input.hpp>
#include <span>
#include <string>
#include <vector>

namespace pathcount {

/// Whether the "hi" of a range in a file is one of its cells.
enum class RangeEnds : std::uint8_t { half_open, inclusive };

/// Reads a row "grid SIDE...", and then rows of an operation, "lo hi" for each dimension and, for
/// an update, a constant. A side is a length or "lo:hi". A header may name the columns in another
/// order: docs/grids.md has the names. A range that is reversed or leaves the grid is a bad line.
/// The options `header` and `columns` do not apply. One thread may use it at a time.
class ScriptReader {
 public:
  /// Waits for the "grid" row. The ranges that it returns are half-open, whatever `ends` is.
  explicit ScriptReader(const Input& input, const ReadOptions& options = {},
                        RangeEnds ends = RangeEnds::half_open);
  ScriptReader(ScriptReader&&) noexcept;
  ScriptReader& operator=(ScriptReader&&) noexcept;
  ~ScriptReader();

  /// At least one range, for Grid::within.
  [[nodiscard]] const std::vector<Range>& bounds() const;
  /// Their lengths.
  [[nodiscard]] const std::vector<std::int64_t>& sides() const;

  /// Waits for one operation and returns it with all others that need no waiting: from a file, all
  /// of them if memory allows. From a pipe that is sending hundreds, it waits a moment for more.
  /// Empty only at the end. The span lasts until the next call. From a pipe, those before a bad
  /// line are returned, and the next call throws. Takes linear time.
  [[nodiscard]] std::span<const GridOperation> next_batch();

  /// Whether it is known that no batch follows.
  [[nodiscard]] bool at_end() const;

  /// Such as "script.txt, line 7", for entry `index` of the last batch, or with no argument for the
  /// "grid" row.
  [[nodiscard]] std::string place(std::size_t index) const;
  [[nodiscard]] std::string place() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

/// Reads one point a row, for Grid::on_points. A row without a coordinate for each of `sides`, or
/// with one outside its side, is a bad line. Takes linear time. Calls on different inputs may run
/// concurrently.
[[nodiscard]] std::vector<std::int64_t> read_points(const Input& input,
                                                    const std::vector<std::int64_t>& sides,
                                                    const ReadOptions& options = {});
[[nodiscard]] std::vector<std::int64_t> read_points_within(const Input& input,
                                                           std::span<const Range> bounds,
                                                           const ReadOptions& options = {});

/// Reads a value for each cell, for Grid::from_values. In one dimension it is read_array; otherwise
/// each row runs along the last dimension. Any other shape is an InputError. Takes linear time.
[[nodiscard]] std::vector<std::int64_t> read_cell_values(const Input& input,
                                                         std::span<const Range> bounds,
                                                         const ReadOptions& options = {});

}  // namespace pathcount
