#include <iostream>
#include <pathcount/eigen.hpp>

int main() {
  // Who bought what: a row for each customer and a column for each product.
  const Eigen::MatrixXf bought{{1, 1, 0}, {1, 1, 1}, {0, 1, 1}};

  const Eigen::SparseMatrix<std::int64_t> counts =
      pathcount::edge_four_cycles(bought, pathcount::MatrixKind::biadjacency);
  std::cout << counts.coeff(1, 1) << '\n';  // prints 2
}
