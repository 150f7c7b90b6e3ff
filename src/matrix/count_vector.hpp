// Products of a sparse 0/1 matrix with one vector of counts, modulo 2^32.
#pragma once

#include <span>

#include "base/buffer.hpp"
#include "matrix/stretch.hpp"

namespace pathcount::matrix {

/// It can be emptied in constant time, by raising the level that stands for a count of 0.
class CountVector {
 public:
  explicit CountVector(std::size_t size) : levels_(Buffer<std::uint32_t>::zeroed(size)) {}

  /// Makes every count 0. None may pass `largest` before the next call. If many `accesses` are to
  /// come, it pays to wipe the levels, which makes each access cheaper.
  void clear(std::uint32_t largest, std::size_t accesses);

  void set(std::uint32_t column, std::uint32_t count) { levels_[column] = zero_ + count; }

  /// Adds 1 at each column of each stretch. Returns false only if that left no count above 1.
  bool add(const std::uint32_t* columns, std::span<const Stretch> stretches);

  /// The sum of the counts at the given columns.
  [[nodiscard]] std::uint32_t sum(std::span<const std::uint32_t> columns) const;

  /// For each position of each stretch, adds the count at its column to sums[position], and that
  /// count times `slot_factor` to sums[slot].
  void spread(const std::uint32_t* columns, std::span<const Stretch> stretches,
              std::uint32_t slot_factor, std::uint32_t* sums) const;

  /// The same with each count less 1 and a factor of 1, for stretches that have been added.
  void spread_others(const std::uint32_t* columns, std::span<const Stretch> stretches,
                     std::uint32_t* sums) const;

 private:
  Buffer<std::uint32_t> levels_;
  std::uint32_t zero_ = 0;
  std::uint32_t ceiling_ = 0;
};

}  // namespace pathcount::matrix
