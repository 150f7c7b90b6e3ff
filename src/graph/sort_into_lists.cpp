// From an edge array to sorted lists with no comparison sort.
//
// Walking the vertices in rank order and appending each to its neighbours' lists leaves those lists
// sorted. So the edges are grouped by lower end, in any order; transposed, which sorts the lower
// half of every list; and transposed again, which sorts the upper half. Each step is a parallel
// counting sort that moves one word an edge, and uses a final array as its scratch space.
//
// In a directed graph an edge joins its tail's out-list to its head's in-list, and the same steps
// run on twice as many lists.
#include <algorithm>
#include <atomic>
#include <mutex>

#include "base/bisect.hpp"
#include "base/tally.hpp"
#include "graph/build.hpp"

namespace pathcount::graph {
namespace {

/// Vector loads may run this far past the last list.
constexpr std::size_t target_padding = 16;

class ListSorter {
 public:
  explicit ListSorter(const Source& source)
      : vertex_count_(static_cast<Rank>(source.vertex_count)),
        first_in_list_(source.directed ? vertex_count_ : 0),
        list_count_(first_in_list_ + vertex_count_),
        edges_(source.edges),
        tally_(edges_.size(), list_count_) {
    data_.vertex_count = vertex_count_;
    data_.directed = source.directed;
  }

  GraphData sort(bool& has_repeats) && {
    count_degrees();
    rank_vertices();
    const std::size_t edge_count = edges_.size() - data_.loops.size();
    data_.targets = Buffer<Rank>::for_threads(2 * edge_count + target_padding);
    std::fill_n(data_.targets.data() + 2 * edge_count, target_padding, 0);
    data_.up_arcs = Buffer<Arc>::for_threads(edges_.size());
    data_.edge_of_input = Buffer<std::uint32_t>::for_threads(edges_.size());
    group_by_lower_end();
    number_edges();
    has_repeats = fill_lists();
    return std::move(data_);
  }

 private:
  /// Calls body(index, edge) for the input edges of one chunk.
  template <class Body>
  void for_inputs(std::size_t chunk, const Body& body) const {
    const Edge* edges = edges_.data();
    const std::size_t end = tally_.share(chunk + 1, edges_.size());
    for (std::size_t i = tally_.share(chunk, edges_.size()); i < end; ++i) body(i, edges[i]);
  }

  void count_degrees() {
    std::mutex adding_loops;
    std::vector<Vertex> all_loops;
    tally_.count([&](std::size_t chunk, std::uint32_t* degrees) {
      std::vector<Vertex> loops;
      std::uint32_t* in_degrees = degrees + first_in_list_;
      for_inputs(chunk, [&, count = vertex_count_](std::size_t i, Edge edge) {
        if (std::max(edge.u, edge.v) >= count) refuse(i);
        if (edge.u == edge.v) [[unlikely]] {
          loops.push_back(Vertex{edge.u});
        } else {
          ++degrees[edge.u], ++in_degrees[edge.v];
        }
      });
      const std::lock_guard lock(adding_loops);
      all_loops.insert(all_loops.end(), loops.begin(), loops.end());
    });
    data_.loops = Buffer<Vertex>(all_loops.size());
    std::partial_sort_copy(all_loops.begin(), all_loops.end(), data_.loops.begin(),
                           data_.loops.end());
  }

  [[noreturn]] void refuse(std::size_t i) const {
    throw InputError(concat("edge ", i, " ends at vertex ", std::max(edges_[i].u, edges_[i].v),
                            ", but the graph has ", vertex_count_, " vertices"));
  }

  /// Vertices of equal degree keep their order, and with it the input's locality.
  void rank_vertices() {
    data_.ranks = Buffer<Rank>::for_threads(vertex_count_);
    Rank* ranks = data_.ranks.data();  // degrees at first
    std::mutex raising;
    std::uint32_t largest = 0;
    parallel_for(vertex_count_, light_grain, [&](std::size_t begin, std::size_t end) {
      std::uint32_t local = 0;
      for (std::size_t v = begin; v < end; ++v) {
        ranks[v] = tally_.total(v) + (data_.directed ? tally_.total(first_in_list_ + v) : 0);
        local = std::max(local, ranks[v]);
      }
      const std::lock_guard lock(raising);
      largest = std::max(largest, local);
    });

    Tally classes(vertex_count_, std::size_t{largest} + 1);
    const auto for_vertices = [&](std::size_t chunk, const auto& body) {
      const std::size_t end = classes.share(chunk + 1, vertex_count_);
      for (std::size_t v = classes.share(chunk, vertex_count_); v < end; ++v) body(v);
    };
    classes.count([&](std::size_t chunk, std::uint32_t* sizes) {
      for_vertices(chunk, [=](std::size_t v) { ++sizes[largest - ranks[v]]; });
    });
    classes.open_all([](std::size_t /*key*/, std::uint32_t /*rank*/) {});
    data_.starts = Buffer<Arc>::for_threads(std::size_t{list_count_} + 1);
    Arc* starts = data_.starts.data();
    classes.for_each_chunk([&](std::size_t chunk, std::uint32_t* next) {
      for_vertices(chunk, [&](std::size_t v) {
        const std::uint32_t degree = ranks[v];
        const Rank rank = ranks[v] = next[largest - degree]++;
        starts[rank] = degree;
        if (data_.directed)
          starts[first_in_list_ + rank] = degree - (starts[rank] = tally_.total(v));
      });
    });
    starts[list_count_] = parallel_scan(
        list_count_, [=](std::size_t u) { return starts[u]; },
        [=](std::size_t u, Arc start) { starts[u] = start; });
  }

  /// Where the edges whose lower end is `v` begin, when grouped by lower end.
  [[nodiscard]] std::uint32_t group_start(std::size_t v) const {
    return data_.starts[v] - data_.edge_starts[v];
  }

  /// Leaves the groups' upper ends in `targets`, and each input's place there in `edge_of_input`.
  void group_by_lower_end() {
    const Rank* ranks = data_.ranks.data();
    Rank* uppers = data_.up_arcs.data();
    std::uint32_t* places = data_.edge_of_input.data();  // lower ends at first
    tally_.count([&](std::size_t chunk, std::uint32_t* sizes) {
      for_inputs(chunk, [=, first_in = first_in_list_](std::size_t i, Edge edge) {
        const Rank a = ranks[edge.u], b = ranks[edge.v];
        const std::uint32_t upper = a < b ? a : b + first_in, lower = a ^ (b + first_in) ^ upper;
        uppers[i] = upper;
        places[i] = a == b ? GraphData::loop : lower;
        sizes[lower] += a != b ? 1 : 0;
      });
    });
    data_.edge_starts = Buffer<std::uint32_t>::for_threads(std::size_t{list_count_} + 1);
    data_.edge_starts[list_count_] = tally_.open_all([&](std::size_t v, std::uint32_t start) {
      data_.edge_starts[v] = data_.starts[v] - start;
    });
    Rank* groups = data_.targets.data();
    tally_.for_each_chunk([&](std::size_t chunk, std::uint32_t* next) {
      for_inputs(chunk, [=](std::size_t i, Edge /*edge*/) {
        if (places[i] != GraphData::loop) places[i] = append(groups, next[places[i]], uppers[i]);
      });
    });
  }

  /// The first vertex of a chunk, when chunks have equal shares of the work on the stretches at
  /// `start`. The end of a stretch counts as one more item.
  template <class Start>
  [[nodiscard]] Rank first_of_chunk(std::size_t chunk, const Start& start) const {
    const auto work_before = [&](std::size_t v) { return start(v) + v; };
    const std::size_t wanted = tally_.share(chunk, work_before(list_count_));
    return static_cast<Rank>(
        first_where(0, list_count_, [&](std::size_t v) { return work_before(v) >= wanted; }));
  }

  /// Regroups the `keys` that lie in one stretch a vertex, at `start`, by their values. Each key's
  /// items are to begin at `open`. Calls move(first vertex, end vertex, cursors) for each chunk.
  template <class Start, class Open, class Move>
  void transpose(const Rank* keys, const Start& start, const Open& open, const Move& move) {
    tally_.count([&](std::size_t chunk, std::uint32_t* sizes) {
      const std::uint32_t end = start(first_of_chunk(chunk + 1, start));
      for (std::size_t i = start(first_of_chunk(chunk, start)); i < end; ++i) ++sizes[keys[i]];
    });
    parallel_for(list_count_, light_grain, [&](std::size_t begin, std::size_t end) {
      for (std::size_t key = begin; key < end; ++key) tally_.open(key, open[key]);
    });
    tally_.for_each_chunk([&](std::size_t chunk, std::uint32_t* next) {
      move(first_of_chunk(chunk, start), first_of_chunk(chunk + 1, start), next);
    });
  }

  /// Leaves each edge's lower end in `up_arcs`, and completes `edge_of_input`.
  void number_edges() {
    Rank* groups = data_.targets.data();  // each upper end gives way to its edge's number
    Rank* lowers = data_.up_arcs.data();
    transpose(
        groups, [&](std::size_t v) { return group_start(v); }, data_.edge_starts,
        [&](Rank first, Rank end, std::uint32_t* next) {
          std::size_t i = group_start(first);
          for (Rank v = first; v < end; ++v) {
            for (const std::size_t stop = group_start(v + 1); i < stop; ++i) {
              groups[i] = append(lowers, next[groups[i]], v);
            }
          }
        });
    std::uint32_t* places = data_.edge_of_input.data();
    parallel_for(edges_.size(), light_grain, [=](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        if (places[i] != GraphData::loop) places[i] = groups[places[i]];
      }
    });
  }

  /// Completes `targets` and `up_arcs`, and says whether any edge is repeated.
  bool fill_lists() {
    Rank* targets = data_.targets.data();
    Arc* up_arcs = data_.up_arcs.data();
    std::atomic<bool> has_repeats = false;
    transpose(
        up_arcs, [&](std::size_t u) { return data_.edge_starts[u]; }, data_.starts,
        [&](Rank first, Rank end, std::uint32_t* next) {
          const std::uint32_t first_in = first_in_list_;
          bool repeated = false;
          std::uint32_t edge = data_.edge_starts[first];
          for (Rank u = first; u < end; ++u) {
            Rank* down = targets + data_.down_arc(u, edge);
            const Rank rank = data_.rank_of_list(u);
            Rank previous = u;
            for (const std::uint32_t stop = data_.edge_starts[u + 1]; edge < stop; ++edge) {
              const Rank v = up_arcs[edge];
              repeated |= v == previous;
              previous = v;
              *down++ = std::min(v, v - first_in);
              up_arcs[edge] = append(targets, next[v], rank);
            }
          }
          if (repeated) has_repeats = true;
        });
    return has_repeats;
  }

  Rank vertex_count_;
  std::uint32_t first_in_list_;
  std::uint32_t list_count_;
  std::span<const Edge> edges_;
  Tally tally_;
  GraphData data_;
};

}  // namespace

GraphData sort_into_lists(const Source& source, bool& has_repeats) {
  return ListSorter(source).sort(has_repeats);
}

}  // namespace pathcount::graph
