#include <pathcount/eigen.hpp>

#include "brute_force.hpp"

namespace pathcount::testing {
namespace {

/// Has zeros, which `sparse` stores about half of, and is not symmetric.
struct RandomMatrix {
  RandomMatrix(Random& random, int rows, int columns)
      : dense(Eigen::MatrixXd::Zero(rows, columns)), sparse(rows, columns) {
    for (int i = 0; i < rows; ++i) {
      for (int j = 0; j < columns; ++j) {
        if (random.chance(0.3)) continue;
        sparse.insert(i, j) = dense(i, j) = static_cast<double>(random.between(-1, 1)) * 1e-300;
      }
    }
  }

  [[nodiscard]] SmallGraph graph(int first_column) const {
    SmallGraph brute;
    for (int i = 0; i < dense.rows(); ++i) {
      for (int j = 0; j < dense.cols(); ++j) {
        if (dense(i, j) != 0) brute.add(i, first_column + j);
      }
    }
    return brute;
  }

  Eigen::MatrixXd dense;
  Eigen::SparseMatrix<double> sparse;  // not compressed
};

template <class M>
void check_matrix(const M& matrix, const RandomMatrix& source, MatrixKind kind,
                  Eigen::Index stored) {
  const int first_column = kind == MatrixKind::adjacency ? 0 : static_cast<int>(matrix.rows());
  const SmallGraph brute = source.graph(first_column);
  const auto squares = edge_four_cycles(matrix, kind);
  const auto triangles = edge_triangles(matrix, kind);
  static_assert(std::same_as<typename decltype(squares)::Scalar, std::int64_t>);
  static_assert(bool{decltype(squares)::IsRowMajor} == bool{M::IsRowMajor});
  CHECK(squares.nonZeros() == stored);
  for (int i = 0; i < matrix.rows(); ++i) {
    for (int j = 0; j < matrix.cols(); ++j) {
      const bool edge = source.dense(i, j) != 0;
      CHECK(squares.coeff(i, j) == (edge ? brute.three_paths(i, first_column + j) : 0));
      CHECK(triangles.coeff(i, j) == (edge ? brute.two_paths(i, first_column + j) : 0));
    }
  }
  const auto squares_at = vertex_four_cycles(matrix, kind);
  const auto triangles_at = vertex_triangles(matrix, kind);
  REQUIRE(squares_at.size() == SmallGraph::size);
  for (int v = 0; v < SmallGraph::size; ++v) {
    CHECK(squares_at[v] == brute.cycles_at(v, 4));
    CHECK(triangles_at[v] == brute.cycles_at(v, 3));
  }
  CHECK(total_four_cycles(matrix, kind) == brute.cycles(4));
  CHECK(total_triangles(matrix, kind) == brute.cycles(3));
}

TEST_CASE("Eigen matrices and expressions match brute force") {
  Random random(4);
  for (int round = 0; round < 20; ++round) {
    const MatrixKind kind = round % 2 == 0 ? MatrixKind::adjacency : MatrixKind::biadjacency;
    const auto m = round % 2 == 0 ? RandomMatrix(random, 9, 9) : RandomMatrix(random, 4, 5);
    const Eigen::Index edge_count = (m.dense.array() != 0).count();
    check_matrix(m.dense, m, kind, edge_count);
    check_matrix(m.dense.array() != 0, m, kind, edge_count);
    check_matrix(m.sparse, m, kind, m.sparse.nonZeros());
    const Eigen::SparseMatrix<double> flipped = m.sparse.transpose();
    check_matrix(flipped.transpose(), m, kind, m.sparse.nonZeros());
  }
}

/// Returns the 4-cycles.
template <class M>
std::int64_t check_expression(const M& expression) {
  constexpr MatrixKind kind = MatrixKind::biadjacency;
  const Eigen::MatrixXd value = expression.eval();
  const Eigen::MatrixX<std::int64_t> counts = edge_four_cycles(expression, kind);
  const Eigen::MatrixX<std::int64_t> expected = edge_four_cycles(value, kind);
  REQUIRE(counts.rows() == expected.rows());
  CHECK((counts == expected));
  return counts.sum() / 4;
}

TEST_CASE("an expression counts as its value") {
  using ByRow = Eigen::SparseMatrix<double, Eigen::RowMajor>;
  Random random(6);
  const Eigen::MatrixXd dense = RandomMatrix(random, 9, 6).dense.cwiseSign();
  const Eigen::SparseMatrix<double> a = dense.sparseView();
  const ByRow b = RandomMatrix(random, 9, 6).dense.cwiseSign().sparseView();
  Eigen::PermutationMatrix<Eigen::Dynamic> p(9);
  Eigen::PermutationMatrix<Eigen::Dynamic> q(6);
  p.indices() << 3, 8, 0, 1, 7, 2, 6, 4, 5;
  q.indices() << 2, 0, 5, 1, 3, 4;
  CHECK(check_expression(p * a) > 0);
  check_expression(p * b);
  check_expression(a * q);
  check_expression(b * q.inverse());
  check_expression(p * a * q);
  check_expression(a * b.transpose());
  check_expression(a - Eigen::SparseMatrix<double>(b));
  check_expression(dense.col(0).asDiagonal() * b);
  check_expression(a.block(1, 1, 7, 4));
  check_expression(b.middleRows(2, 6));
  check_expression(a.row(3));
  check_expression(a.triangularView<Eigen::Lower>());
  check_expression(dense.sparseView());
  check_expression(p * dense);
  check_expression(b * dense.transpose());

  const Eigen::SparseMatrix<double> ones = Eigen::MatrixXd::Ones(6, 3).sparseView();
  CHECK(total_four_cycles(q * ones, MatrixKind::biadjacency) == 45);
}

TEST_CASE("a matrix's arcs are followed when asked") {
  Random random(7);
  const RandomMatrix m(random, 9, 9);
  SmallGraph brute;
  for (int i = 0; i < 81; ++i) {
    if (m.dense(i / 9, i % 9) != 0) brute.add_arc(i / 9, i % 9);
  }
  const auto squares = edge_four_cycles(m.sparse, MatrixKind::directed);
  CHECK(squares.sum() > 0);
  for (Vertex u = 0; u < 9; ++u) {
    for (Vertex v = 0; v < 9; ++v) {
      CHECK(squares.coeff(u, v) == brute.weight[u][v] * brute.three_paths(v, u));
      std::int64_t paths = 0;
      for_each_path(
          m.sparse, std::array{Edge{u, v}}, [&](auto) { return ++paths > 0; },
          MatrixKind::directed);
      CHECK(paths == brute.three_paths(u, v));
    }
  }
}

TEST_CASE("orbits come as a matrix") {
  const Eigen::MatrixXd path{{0, 1, 0}, {0, 0, 1}, {0, 0, 0}};
  const Eigen::MatrixX<std::int64_t> rows = vertex_orbits(path);
  REQUIRE((rows.rows() == 3 && rows.cols() == 15));
  CHECK((rows.leftCols(3) == Eigen::MatrixX<std::int64_t>{{1, 1, 0}, {2, 0, 1}, {1, 1, 0}}));
  CHECK(rows.sum() == 7);
  CHECK(static_cast<int>(vertex_orbits<Int128>(path)(1, 0)) == 2);
  const auto by_edge = edge_orbits(path);
  CHECK((by_edge.rows() == 2 && by_edge(1, 0) == 1 && by_edge.sum() == 2));
}

TEST_CASE("link scores on a matrix") {
  const Eigen::MatrixXd path{{0, 1, 0}, {0, 0, 1}, {0, 0, 0}};
  CHECK(link_scores(path, LinkScore::resource_allocation, std::array{Edge{2, 0}})[0] == 0.5);
  CHECK(top_link_scores(path, LinkScore::jaccard, 5) == std::vector<ScoredPair>{{0, 2, 1}});
  CHECK(top_link_scores_per_vertex(path, LinkScore::jaccard, 5) ==
        std::vector<ScoredPair>{{0, 2, 1}, {2, 0, 1}});
}

TEST_CASE("counts do not take the matrix's scalar type") {
  using Bytes = Eigen::Matrix<std::int8_t, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  const Bytes complete = Bytes::Ones(20, 30);
  CHECK(edge_four_cycles(complete, MatrixKind::biadjacency).coeff(19, 29) == 19 * 29);
  CHECK(square_clustering(complete, MatrixKind::biadjacency)[49] == 1);
}

TEST_CASE("bad matrices are refused and empty ones are not") {
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Ones(2, 3);
  CHECK_THROWS_AS((void)edge_four_cycles(matrix), InputError);
  matrix(1, 1) = std::numeric_limits<double>::quiet_NaN();
  CHECK_THROWS_AS((void)edge_four_cycles(matrix, MatrixKind::biadjacency), InputError);
  CHECK(edge_four_cycles(Eigen::MatrixXd()).size() == 0);
  CHECK(total_four_cycles(Eigen::SparseMatrix<double>(3, 3)) == 0);
}

}  // namespace
}  // namespace pathcount::testing
