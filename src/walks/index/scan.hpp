// Answering one pair from the neighbour lists alone.
#pragma once

#include "walks/index/counter.hpp"

namespace pathcount::walks {

/// The most scratch space that a scanning thread keeps for each type of mark.
inline constexpr std::size_t default_mark_bytes = std::size_t{1} << 18;

/// An estimate, in logarithmic time, of what a scan of `pair` takes.
[[nodiscard]] double scan_nanoseconds(const Lists& lists, Length length, RankPair pair);

template <class Ring>
class Scanner {
 public:
  Scanner(const Lists& lists, std::size_t mark_bytes)
      : lists_(lists), window_(static_cast<Rank>(mark_bytes / sizeof(Mark))) {}

  // Each adds its estimated time to `nanoseconds`.
  [[nodiscard]] Ring two_walks(RankPair pair, double& nanoseconds) const;
  [[nodiscard]] Ring three_walks(RankPair pair, double& nanoseconds) const;

 private:
  using Mark = std::conditional_t<has_weights<Ring>, std::int64_t, std::uint8_t>;

  template <class Use>
  Ring with_marks(Arcs marked, const Use& use) const;
  Ring shared_by_search(Arcs few, Arcs many) const;
  Ring two_steps(Rank from, Rank to, bool upward_only) const;

  Lists lists_;
  Rank window_;
};

[[nodiscard]] std::unique_ptr<Counter> make_scan(const Lists& lists, Length length,
                                                 std::size_t width, std::size_t mark_bytes);

}  // namespace pathcount::walks
