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
