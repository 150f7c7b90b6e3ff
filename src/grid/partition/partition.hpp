// The Overmars-Yap partition: O(n^(d/2)) regions in which every update is a pile.
//
// A node at depth i is cut along dimension i. It is cut at both ends of each box that already has a
// face inside it, so no box gets faces in two dimensions of a region, and at every t-th other face,
// so few boxes get a face inside a child. With t near sqrt(n), a region has O(sqrt(n)) piles and an
// update covers only part of O(n^((d-1)/2)) regions. The nodes above the regions are slabs.
#pragma once

#include <optional>

#include "grid/stripes/trellis_max.hpp"
#include "grid/trees/algebras.hpp"
#include "grid/trees/lazy_tree.hpp"

namespace pathcount::grid {

class Partition {
 public:
  struct Pile {
    /// The updates that covered the region since the pile before.
    Clamp before;
    std::uint32_t update;
    std::uint32_t dimension;
  };

  /// The updates that covered it since its last pile are the tag of its leaf in the slab's tree.
  struct Region {
    Box box;
    /// The inner faces in the last dimension, in no order.
    Vector<std::int64_t> faces = {};
    Vector<Pile> log = {};
    /// Has been fed the log. Absent while that is empty.
    std::unique_ptr<TrellisMax> solver = {};
  };

  using SlabTree = LazyTree<ClampMax>;

  struct Node {
    Box box;
    /// The inner faces in the dimension along which its parent is cut, in no order.
    Vector<std::int64_t> faces = {};
    /// In order. A slab has none, but regions instead, whose numbers label its tree's leaves.
    Vector<Node> children = {};
    Vector<Region> regions = {};
    std::unique_ptr<SlabTree> tree = {};
  };

  /// Builds the partition of the updates in `history`, which outlives it, with `faces_per_cut` as
  /// t. With `solver_kind`, which is the kind of every update, it also keeps the regions' maxima.
  Partition(const Job& job, const History& history, std::size_t faces_per_cut,
            std::optional<Update> solver_kind);

  /// The t for so many updates.
  static std::size_t choose_faces_per_cut(const Job& job, std::size_t updates);

  /// Takes in the update that the history has just gained.
  void insert_latest();

  /// Needs `solver_kind`.
  std::int64_t max(BoxView box) { return max(root_, 0, box); }

  /// Calls visit(region, the function that follows its log).
  void for_each_region(const std::function<void(const Region&, const Clamp&)>& visit);

  /// Calls take(stripe) for what a pile stands for: the function before it, then the pile itself.
  template <class Take>
  void for_each_stripe(const Box& region, const Pile& pile, const Take& take) const {
    pile.before.for_each_step([&](Update kind, std::int64_t c) {
      take(Stripe{0, region[0], kind, c});
    });
    const Range range =
        intersect(history_.box(pile.update)[pile.dimension], region[pile.dimension]);
    take(Stripe{pile.dimension, range, history_.kind(pile.update), history_.constant(pile.update)});
  }

  [[nodiscard]] const Node& root() const { return root_; }

 private:
  using Ids = Vector<std::uint32_t>;

  [[nodiscard]] Clamp function(std::uint32_t update) const {
    return Clamp::of(history_.kind(update), history_.constant(update));
  }
  [[nodiscard]] Ids meeting(const Ids& updates, BoxView box) const;
  [[nodiscard]] Ids earlier_than(std::uint32_t update, BoxView box) const;

  void build(Node& node, std::size_t depth, const Ids& updates);
  void apply(Node& slab, std::uint32_t update);
  void append(Region& region, const Pile& pile) const;
  void cut_slab(Node& slab, std::int64_t x);
  void inherit(Region& half, SlabTree::Node& leaf, const Vector<Pile>& log) const;
  void cut_node(Node& node, std::size_t depth, std::int64_t x, std::uint32_t update);
  void insert(Node& node, std::size_t depth, std::uint32_t update);
  std::int64_t max(Node& node, std::size_t depth, BoxView box);

  Job job_;
  const History& history_;
  std::size_t faces_per_cut_;
  std::optional<Update> solver_kind_;
  std::size_t last_;
  Node root_;
};

}  // namespace pathcount::grid
