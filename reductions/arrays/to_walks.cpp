// Equal pairs as walks in a layered graph.
//
// Each array gets a tree whose nodes are stretches of it. A node is joined to each value in its
// stretch, with that value's total weight there. The 2-walks between a node of one tree and a node
// of the other are then the equal pairs between their stretches, and a range is a signed sum of few
// nodes. For the indexed form a third tree, over the entries, is joined to the second tree's nodes
// that make up each entry's range. Three steps from there to the first tree cannot turn back.
#include <algorithm>
#include <bit>

#include "arrays/to_walks.hpp"
#include "base/run.hpp"

namespace pathcount::arrays {
namespace {

/// What a position adds to the edges of the nodes above it.
struct Link {
  std::uint32_t end;
  std::int64_t weight;
};

/// Links, in groups that no query divides. No group is empty.
class Groups {
 public:
  /// `add_links(position, links)` appends those of one position.
  template <class AddLinks>
  Groups(std::size_t size, std::span<const std::int64_t> stops, const AddLinks& add_links)
      : boundaries_(size + 1, no_boundary) {
    links.reserve(size);
    starts.reserve((stops.empty() ? size : stops.size()) + 2);
    starts.push_back(0);
    auto stop = stops.begin();
    for (std::size_t i = 0; i <= size; ++i) {
      bool is_stop = stops.empty() || i == 0 || i == size;
      for (; stop != stops.end() && *stop == static_cast<std::int64_t>(i); ++stop) is_stop = true;
      if (is_stop) {
        if (links.size() != starts.back()) starts.push_back(links.size());
        boundaries_[i] = count();
      }
      if (i < size) add_links(i, links);
    }
  }

  [[nodiscard]] std::uint32_t count() const {
    return static_cast<std::uint32_t>(starts.size() - 1);
  }
  [[nodiscard]] std::vector<std::uint32_t> take_boundaries() { return std::move(boundaries_); }

  static constexpr std::uint32_t no_boundary = ~std::uint32_t{0};
  std::vector<Link> links;
  std::vector<std::size_t> starts;

 private:
  std::vector<std::uint32_t> boundaries_;
};

/// A Fenwick tree in any power-of-two radix. Node p, from 1, is the groups from parent(p) to p,
/// where the parent is p with its lowest nonzero digit cleared. A prefix takes one node for each
/// nonzero digit, so a large radix buys fewer walk queries with more edges.
class PrefixTree {
 public:
  PrefixTree(Groups& groups, const TreeLimits& limits)
      : boundaries_(groups.take_boundaries()), nodes_(groups.count()) {
    const int bits = std::max(1, static_cast<int>(std::bit_width(nodes_)));
    for (int levels = 1; levels <= bits; ++levels) {
      digit_bits_ = (bits + levels - 1) / levels;
      if (digit_bits_ > limits.digit_bits) continue;
      const std::size_t nodes_above_a_link = levels * ((std::size_t{1} << digit_bits_) - 1) / 2;
      if (groups.links.size() * nodes_above_a_link <= limits.spare_edges) break;
    }
  }

  [[nodiscard]] std::uint32_t node_count() const { return nodes_; }

  /// Calls visit(node, sign), with nodes numbered from 0, for nodes that sum to `range`.
  template <class Visit>
  void decompose(Range range, const Visit& visit) const {
    std::uint32_t lo = boundary(range.lo), hi = boundary(range.hi);
    while (lo != hi) {
      std::uint32_t& larger = hi > lo ? hi : lo;
      visit(larger - 1, hi > lo ? 1 : -1);
      larger = parent(larger);
    }
  }

  /// Calls join(node, end, weight) with each nonzero total of a node's links to one end.
  template <class Join>
  void for_each_edge(const Groups& groups, std::size_t end_count, const Join& join) const {
    struct Total {
      std::int64_t weight = 0;
      bool listed = false;
    };
    std::vector<Total> totals(end_count);
    std::vector<std::uint32_t> ends;
    ends.reserve(end_count);
    const std::size_t radix = std::size_t{1} << digit_bits_;
    for (std::size_t step = 1; step <= nodes_; step *= radix) {
      for (std::size_t base = 0; base < nodes_; base += step * radix) {
        // Siblings are ever longer prefixes of one stretch, so each starts from the last.
        const std::size_t last = std::min<std::size_t>(base + step * (radix - 1), nodes_);
        for (std::size_t node = base + step; node <= last; node += step) {
          for (std::size_t k = groups.starts[node - step]; k < groups.starts[node]; ++k) {
            const Link link = groups.links[k];
            if (!std::exchange(totals[link.end].listed, true)) ends.push_back(link.end);
            totals[link.end].weight += link.weight;
          }
          for (const std::uint32_t end : ends) {
            if (totals[end].weight != 0)
              join(static_cast<Vertex>(node - 1), end, totals[end].weight);
          }
        }
        for (const std::uint32_t end : ends) totals[end] = {};
        ends.clear();
      }
    }
  }

 private:
  [[nodiscard]] std::uint32_t boundary(std::int64_t index) const {
    if (boundaries_[index] == Groups::no_boundary) {
      throw InputError(concat("a range starts or ends at ", index, ", which is not a stop"));
    }
    return boundaries_[index];
  }

  [[nodiscard]] std::uint32_t parent(std::uint32_t node) const {
    int cleared = digit_bits_;
    while (cleared <= std::countr_zero(node)) cleared += digit_bits_;
    return static_cast<std::uint32_t>(std::uint64_t{node} >> cleared << cleared);
  }

  std::vector<std::uint32_t> boundaries_;
  std::uint32_t nodes_;
  int digit_bits_ = 1;
};

/// A tree and the vertex of its node 0.
struct Layer {
  PrefixTree tree;
  Vertex first_vertex;
};

class WalkQuerySolver final : public PairSolver {
 public:
  /// `target` is null if the graph would have no walks.
  WalkQuerySolver(Layer from, Layer to, std::unique_ptr<Solver<Edge>> target)
      : from_(std::move(from)), to_(std::move(to)), target_(std::move(target)) {}

 private:
  static constexpr std::size_t pairs_a_batch = 1 << 20;

  void answer(std::span<const RangePair> queries, std::span<Int128> answers) override {
    std::fill(answers.begin(), answers.end(), 0);
    if (!target_) return;
    const std::size_t node_pairs = std::size_t{from_.tree.node_count()} * to_.tree.node_count();
    if (node_pairs <= std::min(queries.size(), pairs_a_batch)) {
      ask_each_pair_once(queries, answers);
    } else {
      ask_for_each_query(queries, answers);
    }
  }

  template <class Visit>
  void for_each_node_pair(const RangePair& query, const Visit& visit) const {
    from_.tree.decompose(query.first, [&](Vertex u, int u_sign) {
      to_.tree.decompose(query.second, [&](Vertex v, int v_sign) { visit(u, v, u_sign * v_sign); });
    });
  }

  void ask_each_pair_once(std::span<const RangePair> queries, std::span<Int128> answers) {
    const std::size_t columns = to_.tree.node_count();
    std::vector<Edge> pairs(from_.tree.node_count() * columns);
    for (Vertex u = 0; u < from_.tree.node_count(); ++u) {
      for (Vertex v = 0; v < columns; ++v) {
        pairs[u * columns + v] = {from_.first_vertex + u, to_.first_vertex + v};
      }
    }
    std::vector<Int128> walks(pairs.size());
    target_->solve(pairs, walks);
    for (std::size_t i = 0; i < queries.size(); ++i) {
      for_each_node_pair(queries[i], [&](Vertex u, Vertex v, int sign) {
        answers[i] += sign < 0 ? -walks[u * columns + v] : walks[u * columns + v];
      });
    }
  }

  void ask_for_each_query(std::span<const RangePair> queries, std::span<Int128> answers) {
    struct Use {
      std::uint32_t query;  // from the start of the batch
      int sign;
    };
    std::vector<Edge> pairs;
    std::vector<Use> uses;
    std::vector<Int128> walks;
    pairs.reserve(std::min(queries.size(), pairs_a_batch));
    uses.reserve(pairs.capacity());
    for (std::size_t done = 0; done < queries.size();) {
      const std::size_t most = std::min(queries.size() - done, pairs_a_batch);
      std::uint32_t taken = 0;
      for (; taken < most && pairs.size() < pairs_a_batch; ++taken) {
        for_each_node_pair(queries[done + taken], [&](Vertex u, Vertex v, int sign) {
          pairs.push_back({from_.first_vertex + u, to_.first_vertex + v});
          uses.push_back({taken, sign});
        });
      }
      walks.resize(pairs.size());
      target_->solve(pairs, walks);
      for (std::size_t k = 0; k < pairs.size(); ++k) {
        answers[done + uses[k].query] += uses[k].sign < 0 ? -walks[k] : walks[k];
      }
      done += taken;
      pairs.clear();
      uses.clear();
    }
  }

  Layer from_;
  Layer to_;
  std::unique_ptr<Solver<Edge>> target_;
};

class LayeredGraph {
 public:
  /// The values are the first vertices.
  LayeredGraph(std::uint32_t values, const TreeLimits& limits) : graph{values}, limits_(limits) {
    // Most graphs are tiny and short-lived, and growing these would take much of their time.
    constexpr std::size_t first_edges = 120;
    graph.edges.reserve(first_edges);
    graph.weights.reserve(first_edges);
  }

  /// Adds a tree over `groups`, whose links end at the `end_count` vertices from `first_end`.
  Layer add_layer(Groups groups, Vertex first_end, std::size_t end_count) {
    Layer layer{PrefixTree(groups, limits_), static_cast<Vertex>(graph.vertex_count)};
    graph.vertex_count += layer.tree.node_count();
    if (graph.vertex_count > Graph::max_vertices) {
      throw InputError("the arrays are too long for a graph to stand for them");
    }
    layer.tree.for_each_edge(groups, end_count, [&](Vertex node, Vertex end, std::int64_t weight) {
      graph.edges.push_back({layer.first_vertex + node, first_end + end});
      graph.weights.push_back(weight);
    });
    return layer;
  }

  WeightedGraph graph;

 private:
  TreeLimits limits_;
};

std::vector<std::int64_t> entry_ends(const ArrayPair& arrays) {
  std::vector<bool> is_end(arrays.second.values.size() + 1);
  for (const Entry& entry : arrays.entries) is_end[entry.range.lo] = is_end[entry.range.hi] = true;
  is_end[0] = true;
  std::vector<std::int64_t> ends;
  ends.reserve(is_end.size());
  for (std::int64_t j = 0; j < length(is_end); ++j) {
    if (is_end[j]) ends.push_back(j);
  }
  return ends;
}

std::unique_ptr<PairSolver> build_on_walks(const ArrayPair& arrays, Form form,
                                           const WalkBuilder& target, const TreeLimits& limits) {
  // A value that only one array has lies on no walk between the trees.
  const Ranks ranks = rank_values(arrays.first.values, arrays.second.values);
  std::vector<std::uint8_t> sides(ranks.count);
  for (const std::uint32_t rank : ranks.first) sides[rank] |= 1;
  for (const std::uint32_t rank : ranks.second) sides[rank] |= 2;
  const auto group = [&](const WeightedArray& array, const std::vector<std::uint32_t>& values,
                         std::span<const std::int64_t> stops) {
    return Groups(values.size(), stops, [&](std::size_t i, std::vector<Link>& links) {
      const std::int64_t weight = weight_at(array, i);
      if (sides[values[i]] == 3 && weight != 0) links.push_back({values[i], weight});
    });
  };

  LayeredGraph layers(ranks.count, limits);
  Layer from =
      layers.add_layer(group(arrays.first, ranks.first, arrays.first.stops), 0, ranks.count);
  const bool indexed = form == Form::indexed;
  Layer to = layers.add_layer(
      group(arrays.second, ranks.second, indexed ? entry_ends(arrays) : arrays.second.stops), 0,
      ranks.count);
  if (indexed) {
    Groups entries(arrays.entries.size(), arrays.entry_stops,
                   [&](std::size_t k, std::vector<Link>& links) {
                     const Entry& entry = arrays.entries[k];
                     if (entry.weight == 0) return;
                     to.tree.decompose(entry.range, [&](Vertex node, int sign) {
                       links.push_back({node, sign * entry.weight});
                     });
                   });
    to = layers.add_layer(std::move(entries), to.first_vertex, to.tree.node_count());
  }
  const bool has_walks = from.tree.node_count() != 0 && to.tree.node_count() != 0;
  return std::make_unique<WalkQuerySolver>(std::move(from), std::move(to),
                                           has_walks ? target(std::move(layers.graph)) : nullptr);
}

}  // namespace

Builder through_walks(Form form, const WalkBuilder& target, const TreeLimits& limits) {
  return narrowing(form, [form, target, limits](const ArrayPair& arrays) {
    return build_on_walks(arrays, form, target, limits);
  });
}

}  // namespace pathcount::arrays

namespace pathcount::reductions {

Factory<IndexedEqualPairs> equal_pairs_from_walks(const Factory<ThreeWalks>& target) {
  return Factory<IndexedEqualPairs>(arrays::through_walks(arrays::Form::indexed, target));
}

}  // namespace pathcount::reductions
