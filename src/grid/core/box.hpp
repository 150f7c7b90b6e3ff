// Boxes, and the record of the updates made on them.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <pathcount/errors.hpp>
#include <pathcount/grid.hpp>
#include <span>

#include "base/checked.hpp"
#include "grid/core/memory.hpp"

namespace pathcount::grid {

inline constexpr std::size_t max_dimensions = Grid::max_dimensions;

using BoxView = std::span<const Range>;

/// A box that needs no allocation.
class Box {
 public:
  Box() = default;
  explicit Box(BoxView sides) : size_(sides.size()) {
    for (std::size_t i = 0; i < size_; ++i) sides_[i] = sides[i];
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  Range& operator[](std::size_t dimension) { return sides_[dimension]; }
  const Range& operator[](std::size_t dimension) const { return sides_[dimension]; }
  operator BoxView() const { return {sides_.data(), size_}; }

  [[nodiscard]] Box with(std::size_t dimension, Range side) const {
    Box result = *this;
    result[dimension] = side;
    return result;
  }

 private:
  std::array<Range, max_dimensions> sides_;
  std::size_t size_ = 0;
};

inline bool meets(Range a, Range b) {
  return a.lo < b.hi && b.lo < a.hi;
}

inline bool covers(Range outer, Range inner) {
  return outer.lo <= inner.lo && inner.hi <= outer.hi;
}

/// Whether a cut at `x` divides `range` in two.
inline bool divides(std::int64_t x, Range range) {
  return range.lo < x && x < range.hi;
}

inline Range intersect(Range a, Range b) {
  return {std::max(a.lo, b.lo), std::min(a.hi, b.hi)};
}

inline Range shifted(Range range, std::int64_t by) {
  return {range.lo + by, range.hi + by};
}

inline std::uint64_t overlap(Range a, Range b) {
  return static_cast<std::uint64_t>(std::max<std::int64_t>(intersect(a, b).size(), 0));
}

inline bool meets(BoxView a, BoxView b) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (!meets(a[i], b[i])) return false;
  }
  return true;
}

inline bool covers(BoxView outer, BoxView inner) {
  for (std::size_t i = 0; i < outer.size(); ++i) {
    if (!covers(outer[i], inner[i])) return false;
  }
  return true;
}

inline Box intersect(BoxView a, BoxView b) {
  Box result(a);
  for (std::size_t i = 0; i < a.size(); ++i) result[i] = intersect(a[i], b[i]);
  return result;
}

/// `factor` times the number of cells that two boxes share.
template <class Sum = UInt128>
Sum times_overlap(std::int64_t factor, BoxView a, BoxView b) {
  auto product = static_cast<Sum>(factor);
  for (std::size_t i = 0; i < a.size(); ++i) product *= overlap(a[i], b[i]);
  return product;
}

template <class Sum = UInt128>
Sum times_volume(std::int64_t factor, BoxView box) {
  return times_overlap<Sum>(factor, box, box);
}

/// A set of the faces of a box. Bit 2i is its lower face in dimension i, and bit 2i + 1 its upper.
using Faces = std::uint16_t;

inline Faces lower_face(std::size_t dimension) {
  return static_cast<Faces>(1U << 2 * dimension);
}

inline Faces upper_face(std::size_t dimension) {
  return static_cast<Faces>(2U << 2 * dimension);
}

/// The faces of `box` that lie strictly inside `region`, which it meets.
inline Faces inner_faces(BoxView box, BoxView region) {
  Faces faces = 0;
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (box[i].lo > region[i].lo) faces |= lower_face(i);
    if (box[i].hi < region[i].hi) faces |= upper_face(i);
  }
  return faces;
}

/// Whether the faces lie in more than one dimension. A box with inner faces in just one is a pile.
inline bool has_corner(Faces faces) {
  const unsigned dimensions = (faces | faces >> 1U) & 0x5555U;
  return (dimensions & (dimensions - 1)) != 0;
}

/// Sorts coordinates and drops repeats.
inline void sort_distinct(Vector<std::int64_t>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

/// The number of the sorted `values` that are below `x`.
inline std::size_t count_below(const Vector<std::int64_t>& values, std::int64_t x) {
  return static_cast<std::size_t>(std::lower_bound(values.begin(), values.end(), x) -
                                  values.begin());
}

/// Piece i lies between cuts[i] and cuts[i + 1]. These are the pieces that `range` meets.
inline Range pieces_meeting(const Vector<std::int64_t>& cuts, Range range) {
  return {static_cast<std::int64_t>(count_below(cuts, range.lo + 1)) - 1,
          static_cast<std::int64_t>(count_below(cuts, range.hi))};
}

/// Solvers link their nodes by 32-bit numbers.
inline std::uint32_t to_id(std::size_t index) {
  if (index >= std::numeric_limits<std::uint32_t>::max()) {
    throw MemoryLimitError("the grid needs more than 2^32 parts of one kind");
  }
  return static_cast<std::uint32_t>(index);
}

class History {
 public:
  explicit History(std::size_t dimensions) : dimensions_(dimensions) {}

  /// Returns the update's number. Changes nothing if it throws.
  std::uint32_t push(Update kind, BoxView box, std::int64_t constant) {
    const std::uint32_t id = to_id(size());
    sides_.resize((size() + 1) * dimensions_);
    std::copy(box.begin(), box.end(), sides_.end() - static_cast<std::ptrdiff_t>(dimensions_));
    steps_.push_back({constant, kind});
    return id;
  }
  void pop() { steps_.pop_back(); }

  [[nodiscard]] std::size_t size() const { return steps_.size(); }
  [[nodiscard]] Update kind(std::size_t id) const { return steps_[id].kind; }
  [[nodiscard]] std::int64_t constant(std::size_t id) const { return steps_[id].constant; }
  [[nodiscard]] BoxView box(std::size_t id) const {
    return {sides_.data() + id * dimensions_, dimensions_};
  }

 private:
  struct Step {
    std::int64_t constant;
    Update kind;
  };

  std::size_t dimensions_;
  Vector<Step> steps_;
  Vector<Range> sides_;
};

}  // namespace pathcount::grid
