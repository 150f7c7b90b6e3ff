// The functions x -> min(ceiling, max(floor, x + shift)). They include all four updates and are
// closed under composition, so any run of updates on a cell is one of them.
//
// Every cell stays within max_value in size. A function is only kept right for such arguments and
// results, which lets its three numbers stay within 64 bits however many updates it stands for.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <pathcount/grid.hpp>

namespace pathcount::grid {

inline constexpr std::int64_t max_value = Grid::max_value;

template <class Integer>
constexpr std::int64_t saturate(Integer value) {
  return static_cast<std::int64_t>(std::clamp<Integer>(value, -max_value, max_value));
}

struct Clamp {
  static constexpr std::int64_t unbounded = std::numeric_limits<std::int64_t>::max();

  std::int64_t shift = 0;
  std::int64_t floor = -unbounded;
  std::int64_t ceiling = unbounded;

  static constexpr Clamp of(Update kind, std::int64_t constant) {
    if (kind == Update::add) return {constant};
    return {0, kind == Update::chmin ? -unbounded : constant,
            kind == Update::chmax ? unbounded : constant};
  }

  [[nodiscard]] bool is_constant() const { return floor == ceiling; }
  [[nodiscard]] bool is_shift() const { return floor == -unbounded && ceiling == unbounded; }
  [[nodiscard]] bool is_identity() const { return shift == 0 && is_shift(); }

  std::int64_t operator()(std::int64_t value) const {
    return saturate(std::min(ceiling, std::max(floor, value + shift)));
  }

  /// This function, and after it `next`.
  [[nodiscard]] Clamp then(const Clamp& next) const {
    const Clamp both{shift + next.shift, floor == -unbounded ? next.floor : next(floor),
                     ceiling == unbounded ? next.ceiling : next(ceiling)};
    const std::int64_t least = std::max(both.floor, -max_value);
    const std::int64_t most = std::min(both.ceiling, max_value);
    if (both.is_constant() || both.shift - max_value > most) return of(Update::set, most);
    if (both.shift + max_value < least) return of(Update::set, least);
    return both;
  }

  /// Calls step(kind, constant) for up to three updates that together make this function. The shift
  /// comes last, so that no value on the way passes max_value.
  template <class Step>
  void for_each_step(const Step& step) const {
    if (is_constant()) return step(Update::set, floor);
    if (floor != -unbounded && floor - shift > -max_value) step(Update::chmax, floor - shift);
    if (ceiling != unbounded && ceiling - shift < max_value) step(Update::chmin, ceiling - shift);
    if (shift != 0) step(Update::add, shift);
  }
};

}  // namespace pathcount::grid
