// Tables that are no edge lists, although their first two columns could be read as one.
#pragma once

#include "io/table/ends.hpp"

namespace pathcount::io {

/// Fails for a matrix, or for an array with a column for each edge.
void refuse_matrices(const TableSample& table);

/// Whether each row is clearly a vertex and its neighbours. Fails if the rows are lists of labels
/// of some other or doubtful kind.
[[nodiscard]] bool is_adjacency_list(const TableSample& table);

/// Fails for lists or a matrix before a last column of words, and for lists within cells.
void refuse_disguised_shapes(const TableSample& table);

/// Warns of rows whose width suggests a delimiter inside a label.
void doubt_widths(const TableSample& table);

}  // namespace pathcount::io
