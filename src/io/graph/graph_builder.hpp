// Gathers a file's edges, and numbers its vertices at the end.
//
// Until then an end is a key: a plain integer label stands for itself, and any other label for its
// place in a pool of texts. So reading an integer needs no lookup, and vertices come out in their
// labels' order, which keeps whatever locality the file has.
#pragma once

#include <pathcount/graph_input.hpp>
#include <span>

#include "io/labels/labels.hpp"
#include "io/text/text_reader.hpp"

namespace pathcount::io {

class GraphBuilder {
 public:
  GraphBuilder(TextReader& reader, const GraphReadOptions& options);

  [[nodiscard]] TextReader& reader() const { return reader_; }
  [[nodiscard]] bool is_weighted() const { return weighted_; }
  [[nodiscard]] bool is_bipartite() const { return labels_.bipartite; }
  /// Only before any vertex is known.
  void make_bipartite() { labels_.bipartite = true; }
  /// For a `format` that does not have two columns of labels.
  void refuse_bipartite(std::string_view format) const;

  /// The key of `label` as an edge's `end`, 0 or 1.
  Vertex key(std::string_view label, std::size_t end);
  [[nodiscard]] const TextPool& texts(std::size_t end) const {
    return labels_.sides[labels_.side_of_end(end)].texts;
  }

  /// States that the vertices of `side` are 1 to `count`.
  void declare(std::uint64_t count, std::size_t side = 0);
  /// The key of a declared vertex. Fails if `field` is none.
  [[nodiscard]] Vertex declared_key(std::string_view field, std::size_t end = 0) const;
  /// Fails at a vertex that is not declared. `rows` are on the lines after the reader's last.
  void require_declared(std::span<const Edge> rows) const;
  /// Gives the declared vertices these labels instead, if each has one of its own.
  void rename(TextPool names);

  /// The value of a weight's field, or 1 if no weights were asked for.
  [[nodiscard]] std::int64_t weight(std::string_view field) const;

  void add(Edge keys, std::int64_t weight = 1) {
    if (edges_.size() == edges_.capacity() || weighted_) make_room(1);
    edges_.push_back(keys);
    if (weighted_) weights_.push_back(weight);
  }
  /// Only without weights.
  void add(std::span<const Edge> keys);
  void add_first(Edge keys, std::int64_t weight);
  [[nodiscard]] std::span<Edge> edges() { return edges_; }

  /// Fails if the graph so far and `other_bytes` pass the budget.
  void check_memory(std::size_t other_bytes = 0) const;

  [[nodiscard]] GraphFile finish();

 private:
  void require_declared(std::int64_t number, std::size_t end, std::size_t line) const;
  void make_room(std::size_t extra);
  [[nodiscard]] std::size_t bytes_per_edge() const;
  [[nodiscard]] NumberSet numbers_used(std::size_t side) const;

  TextReader& reader_;
  bool weighted_;
  bool declared_ = false;
  std::optional<TextPool> names_;
  detail::LabelData labels_;
  std::vector<Edge> edges_;
  std::vector<std::int64_t> weights_;
};

}  // namespace pathcount::io
