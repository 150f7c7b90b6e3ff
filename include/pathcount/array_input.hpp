// Reading arrays of integers, and ranges of their positions. input.hpp lists the errors.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <pathcount/input.hpp>
#include <span>
#include <string>
#include <vector>

namespace pathcount {

/// Every integer of the input, row by row, or those of one column if `options` names it. A table
/// whose header has several columns needs that choice. Takes linear time. Calls on different
/// inputs may run concurrently.
[[nodiscard]] std::vector<std::int64_t> read_array(const Input& input,
                                                   const ReadOptions& options = {});

/// A row "lo hi" or "lo hi lo2 hi2". Ranges are half-open, and positions start at 0.
struct RangeRow {
  std::size_t lo = 0;
  std::size_t hi = 0;
  std::size_t lo2 = 0;
  std::size_t hi2 = 0;
  bool has_second = false;

  friend bool operator==(const RangeRow&, const RangeRow&) = default;
};

/// One thread may use it at a time.
class RangeReader {
 public:
  /// A range that is reversed or ends past `array_size` is a bad line.
  RangeReader(const Input& input, std::size_t array_size, const ReadOptions& options = {});
  RangeReader(RangeReader&&) noexcept;
  RangeReader& operator=(RangeReader&&) noexcept;
  ~RangeReader();

  /// Waits for one row and returns it with all others that need no waiting: from a file, all of
  /// them if memory allows. Empty only at the end. The span lasts until the next call. From a pipe,
  /// the rows before a bad line are returned, and the next call throws. Takes linear time.
  [[nodiscard]] std::span<const RangeRow> next_batch();

  /// Whether it is known that no batch follows.
  [[nodiscard]] bool at_end() const;

  /// Such as "ranges.txt, line 7", for entry `index` of the last batch.
  [[nodiscard]] std::string place(std::size_t index) const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace pathcount
