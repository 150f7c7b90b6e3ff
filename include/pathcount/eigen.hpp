// Counts on a graph that is given as an Eigen matrix, sparse or dense, of any scalar type.
//
// Each entry that is not zero is an edge, whatever its value; a stored zero is not. Counts are
// std::int64_t, which always holds them.
//
// Complexity and errors are those of the function of the same name on a Graph, plus one pass over
// the stored entries. InputError is also thrown for a NaN, and for an adjacency matrix that is not
// square. The matrix is only read, and from the calling thread only.
#pragma once

#include <Eigen/SparseCore>
#include <pathcount/cycles.hpp>
#include <pathcount/errors.hpp>
#include <pathcount/measures.hpp>

namespace pathcount {

enum class MatrixKind {
  /// Entry (i, j) joins vertices i and j, so one triangle is enough. The diagonal holds loops.
  adjacency,
  /// Entry (i, j) joins row i to column j. The vertices are the rows and then the columns.
  biadjacency,
};

template <class M>
concept EigenMatrix =
    std::derived_from<M, Eigen::SparseMatrixBase<M>> || std::derived_from<M, Eigen::DenseBase<M>>;

namespace detail {

template <class M>
struct CountMatrix {
  using Type = Eigen::SparseMatrix<std::int64_t, M::IsRowMajor ? Eigen::RowMajor : Eigen::ColMajor>;
};

template <class M>
requires std::derived_from<M, Eigen::SparseMatrixBase<M>>
struct CountMatrix<M> {
  using Type = Eigen::SparseMatrix<std::int64_t, M::IsRowMajor ? Eigen::RowMajor : Eigen::ColMajor,
                                   typename M::StorageIndex>;
};

/// The pattern of `matrix`, with 1 at each edge and 0 at each stored zero.
template <class M>
typename CountMatrix<M>::Type edge_pattern(const M& matrix) {
  using Pattern = typename CountMatrix<M>::Type;
  using Position = typename Pattern::StorageIndex;
  Pattern pattern(matrix.rows(), matrix.cols());
  const auto is_edge = [](const auto& value) {
    if (Eigen::numext::isnan(value)) throw InputError("the matrix holds a NaN");
    return value != typename M::Scalar(0);
  };
  const auto append = [&](Eigen::Index outer, Eigen::Index inner, bool edge) {
    if (pattern.data().size() == std::numeric_limits<Position>::max()) {
      throw InputError("the matrix has too many entries");
    }
    pattern.insertBackByOuterInnerUnordered(outer, inner) = edge ? 1 : 0;
  };
  const Eigen::internal::evaluator<M> entries(matrix);
  for (Eigen::Index outer = 0; outer < pattern.outerSize(); ++outer) {
    pattern.startVec(outer);
    if constexpr (std::derived_from<M, Eigen::SparseMatrixBase<M>>) {
      using Iterator = typename Eigen::internal::evaluator<M>::InnerIterator;
      for (Iterator it(entries, outer); it; ++it) append(outer, it.index(), is_edge(it.value()));
    } else {
      for (Eigen::Index inner = 0; inner < pattern.innerSize(); ++inner) {
        if (is_edge(M::IsRowMajor ? entries.coeff(outer, inner) : entries.coeff(inner, outer))) {
          append(outer, inner, true);
        }
      }
    }
  }
  pattern.finalize();
  return pattern;
}

template <class Pattern>
Graph pattern_graph(const Pattern& pattern, MatrixKind kind, const RunOptions& run) {
  if (kind == MatrixKind::adjacency && pattern.rows() != pattern.cols()) {
    throw InputError("an adjacency matrix must be square, not " + std::to_string(pattern.rows()) +
                     " by " + std::to_string(pattern.cols()) + ": is it a biadjacency matrix?");
  }
  const Eigen::Index first_column = kind == MatrixKind::adjacency ? 0 : pattern.rows();
  std::vector<Edge> list;
  list.reserve(static_cast<std::size_t>(pattern.nonZeros()));
  for (Eigen::Index outer = 0; outer < pattern.outerSize(); ++outer) {
    for (typename Pattern::InnerIterator it(pattern, outer); it; ++it) {
      if (it.value() == 0) continue;
      list.push_back({static_cast<Vertex>(it.row()), static_cast<Vertex>(first_column + it.col())});
    }
  }
  return {static_cast<std::size_t>(first_column + pattern.cols()), list, ParallelEdges::merge, run};
}

template <class Pattern>
void count_in_pattern(Pattern& pattern, Cycle cycle, MatrixKind kind, const CountOptions& options) {
  const Graph graph = pattern_graph(pattern, kind, options.run);
  std::vector<std::int64_t> counts(graph.edge_count());
  count_per_edge<std::int64_t>(graph, cycle, counts, options);
  auto next = counts.begin();
  for (std::int64_t& value : pattern.coeffs()) {
    if (value != 0) value = *next++;
  }
}

template <class T>
Eigen::VectorX<T> to_column(const std::vector<T>& values) {
  return Eigen::VectorX<T>::Map(values.data(), static_cast<Eigen::Index>(values.size()));
}

}  // namespace detail

/// A copy for the rest of the library. Its edges are the entries that are not zero, in storage
/// order.
template <EigenMatrix M>
[[nodiscard]] Graph to_graph(const M& matrix, MatrixKind kind = MatrixKind::adjacency,
                             const RunOptions& run = {}) {
  return detail::pattern_graph(detail::edge_pattern(matrix), kind, run);
}

/// Returns an Eigen::SparseMatrix<std::int64_t> with the shape, storage order and index type of
/// `matrix`. It stores a value for each entry that a sparse matrix stores, or that is not zero in a
/// dense one: the edge's count, or 0 for a loop or a stored zero.
template <EigenMatrix M>
[[nodiscard]] auto edge_four_cycles(const M& matrix, MatrixKind kind = MatrixKind::adjacency,
                                    const CountOptions& options = {}) {
  auto counts = detail::edge_pattern(matrix);
  detail::count_in_pattern(counts, Cycle::four_cycle, kind, options);
  return counts;
}

/// As edge_four_cycles.
template <EigenMatrix M>
[[nodiscard]] auto edge_triangles(const M& matrix, MatrixKind kind = MatrixKind::adjacency,
                                  const CountOptions& options = {}) {
  auto counts = detail::edge_pattern(matrix);
  detail::count_in_pattern(counts, Cycle::triangle, kind, options);
  return counts;
}

template <EigenMatrix M>
[[nodiscard]] Eigen::VectorX<std::int64_t> vertex_four_cycles(
    const M& matrix, MatrixKind kind = MatrixKind::adjacency, const CountOptions& options = {}) {
  return detail::to_column(vertex_four_cycles(to_graph(matrix, kind, options.run), options));
}

template <EigenMatrix M>
[[nodiscard]] Eigen::VectorX<std::int64_t> vertex_triangles(const M& matrix,
                                                            MatrixKind kind = MatrixKind::adjacency,
                                                            const CountOptions& options = {}) {
  return detail::to_column(vertex_triangles(to_graph(matrix, kind, options.run), options));
}

template <EigenMatrix M>
[[nodiscard]] std::int64_t total_four_cycles(const M& matrix,
                                             MatrixKind kind = MatrixKind::adjacency,
                                             const CountOptions& options = {}) {
  return total_four_cycles(to_graph(matrix, kind, options.run), options);
}

template <EigenMatrix M>
[[nodiscard]] std::int64_t total_triangles(const M& matrix, MatrixKind kind = MatrixKind::adjacency,
                                           const CountOptions& options = {}) {
  return total_triangles(to_graph(matrix, kind, options.run), options);
}

template <EigenMatrix M>
[[nodiscard]] Eigen::VectorXd square_clustering(const M& matrix,
                                                MatrixKind kind = MatrixKind::adjacency,
                                                const CountOptions& options = {}) {
  return detail::to_column(square_clustering(to_graph(matrix, kind, options.run), options));
}

}  // namespace pathcount
