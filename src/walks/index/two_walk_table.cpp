// 2-walks between high vertices, from a table. A middle vertex with many neighbours goes through a
// matrix product, and one with few has its wedges listed. Any other pair has a short list to scan.
#include "walks/index/tables.hpp"

namespace pathcount::walks {
namespace {

template <class Ring>
class TwoWalkTable final : public Counter {
 public:
  TwoWalkTable(const Lists& lists, const Plan& plan, std::size_t mark_bytes, Progress& progress)
      : scanner_(lists, mark_bytes), walks_(plan.partition.high_end, plan.partition.high_end) {
    const Rank high_end = plan.partition.high_end, middle_end = plan.partition.middle_end;
    const matrix::SparseView edges = edge_block(lists, high_end, 0, middle_end);
    matrix::add_product(plan.products[through_high], edges, edges, walks_.writable(), progress);
    for_each_rank(0, high_end, plan.listing_ns, progress, [&](Rank u) {
      Ring* row = walks_.row(u);
      lists.for_each<Ring>(lists.from(lists.arcs(u), middle_end), [&](Rank middle, Ring first) {
        lists.for_each_before<Ring>(middle, u + 1,
                                    [&](Rank v, Ring second) { row[v] += first * second; });
      });
    });
  }

  double count(std::span<const RankPair> pairs, bool simple, Int128* counts) const override {
    for (const auto [u, v] : pairs) {
      if (u < walks_.rows()) __builtin_prefetch(&walks_(u, v));
    }
    double scanning_ns = 0;
    for (const RankPair pair : pairs) {
      const auto [u, v] = pair;
      *counts++ = simple && u == v    ? 0
                  : u < walks_.rows() ? count_of(walks_(u, v))
                                      : count_of(scanner_.two_walks(pair, scanning_ns));
    }
    return scanning_ns;
  }

 private:
  Scanner<Ring> scanner_;
  matrix::Matrix<Ring> walks_;  ///< on and below the diagonal
};

}  // namespace

std::unique_ptr<Counter> make_two_walk_table(const Lists& lists, const Plan& plan,
                                             std::size_t width, std::size_t mark_bytes,
                                             Progress& progress) {
  return make_in_ring<TwoWalkTable>(width, lists, plan, mark_bytes, progress);
}

}  // namespace pathcount::walks
