// From a matrix to a graph: whether its rows and its columns are the same vertices.
#pragma once

#include "io/graph/graph_builder.hpp"

namespace pathcount::io {

struct MatrixSides {
  /// Of the rows and of the columns, as are the labels. Either side may have no labels.
  std::array<std::uint64_t, 2> sizes{};
  std::array<TextPool, 2> labels = {};
  /// The number of the first row and column, in the edges and where there are no labels.
  Vertex first = 0;
};

/// Whether a column has a row's label, in any case. R spells "New York" there as "New.York", and
/// "7" as "X7".
[[nodiscard]] bool is_same_name(std::string_view row, std::string_view column);

void note_stored_zeros(const TextReader& reader, std::uint64_t count);

/// For a `graph` with an edge from row to column for each entry. It is bipartite unless the matrix
/// is square with the same labels or none, or its two sides share labels.
[[nodiscard]] GraphFile finish_matrix(GraphBuilder& graph, MatrixSides sides);

}  // namespace pathcount::io
