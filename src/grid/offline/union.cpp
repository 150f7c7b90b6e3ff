// The area of a union of boxes, by Bentley's sweep. A column counts the boxes over each of its
// cells, and the cells outside the union are those where that count is least, if it is 0.
#include "base/run.hpp"
#include "grid/offline/offline.hpp"
#include "grid/offline/ranks.hpp"
#include "grid/trees/algebras.hpp"
#include "grid/trees/flat_tree.hpp"

namespace pathcount::grid {
namespace {

struct LeastCover {
  using Tag = ShiftMax::Tag;
  struct Aggregate {
    std::uint64_t boxes;
    std::uint64_t cells;
  };

  static Aggregate zeros(UInt128 cells) { return {0, static_cast<std::uint64_t>(cells)}; }
  static Aggregate combine(Aggregate a, Aggregate b) {
    const std::uint64_t least = std::min(a.boxes, b.boxes);
    return {least, a.cells * (a.boxes == least ? 1 : 0) + b.cells * (b.boxes == least ? 1 : 0)};
  }
  static bool apply(Aggregate& least, Tag tag, UInt128 /*cells*/) {
    least.boxes += tag.shift;
    return true;
  }
};

}  // namespace

UInt128 area_of_union(const History& history, BoxView box, const RunOptions& run) {
  const auto rank_ends = [&](std::size_t dimension) {
    Vector<std::int64_t> ends;
    for (std::size_t id = 0; id < history.size(); ++id) {
      if (!meets(history.box(id), box)) continue;
      const Range side = intersect(history.box(id)[dimension], box[dimension]);
      ends.insert(ends.end(), {side.lo, side.hi});
    }
    return rank_coordinates(ends);
  };
  const Ranked x = rank_ends(0), y = rank_ends(1);
  if (x.order.empty()) return 0;
  FlatTree<LeastCover> column(y.cuts, [&](std::size_t piece) {
    return LeastCover::zeros(static_cast<std::uint64_t>(y.cuts[piece + 1] - y.cuts[piece]));
  });
  const auto height = static_cast<std::uint64_t>(y.cuts.back() - y.cuts.front());
  UInt128 area = 0;
  std::int64_t swept = x.cuts.front();
  for (const std::uint32_t end : x.order) {
    check_stop(run);
    const auto [boxes, cells] = column.total();
    const std::int64_t at = x.cuts[x.ranks[end]];
    area += UInt128{boxes == 0 ? height - cells : height} * static_cast<std::uint64_t>(at - swept);
    swept = at;
    column.update(y.ranks[end & ~1U], y.ranks[end | 1U],
                  LeastCover::Tag::of(Update::add, end % 2 == 0 ? 1 : -1));
  }
  return area;
}

}  // namespace pathcount::grid
