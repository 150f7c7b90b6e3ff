// A result as a GraphML graph, with its values as attributes of the edges or the vertices.
#pragma once

#include <memory_resource>
#include <unordered_set>
#include <vector>

#include "io/output/row_shape.hpp"

namespace pathcount::io {

class Drawing {
 public:
  Drawing(RowStream& out, const Escaper& escaper, bool directed);

  /// Declares the columns of the first batch.
  void start(const Rows& rows);
  /// Pairs or vertices, with their values.
  void add(const Rows& rows);
  /// The ends of these pairs that are not drawn yet.
  void add_ends(const Rows& pairs);
  /// The vertices and edges of these paths that are not drawn yet.
  void add_paths(const Rows& paths);
  /// Every vertex that is not drawn yet, and `edges`.
  void add_rest(const Rows& edges);
  void finish();

 private:
  /// Each holds the values of those before it.
  enum class Type { integer, real, text };

  static Type type_of(const NamedColumn& column);
  [[nodiscard]] std::string head() const;
  void widen_types(const Rows& rows);
  /// Returns whether the vertex is new to the drawing.
  bool mark_drawn(Vertex vertex);
  void draw_if_new(const detail::LabelData& labels, Vertex vertex);

  RowStream& out_;
  const Escaper& escaper_;
  bool directed_;
  /// The declaration of each column, up to its type.
  std::vector<std::string> keys_;
  std::vector<Type> types_;
  std::string written_head_;
  RowShape shape_;
  std::pmr::vector<bool> drawn_vertices_;
  std::pmr::monotonic_buffer_resource edge_memory_;
  std::pmr::unordered_set<std::uint64_t> path_edges_;
};

}  // namespace pathcount::io
