#include <stdexcept>
#include <string>

#include "rivals.hpp"

#ifdef PATHCOUNT_HAS_GRAPHBLAS
#include <cmath>
#include <complex>
extern "C" {
#include <GraphBLAS.h>
}
#endif

namespace pathcount::bench {

#ifdef PATHCOUNT_HAS_GRAPHBLAS

Answers graphblas_four_cycles(Vertex vertex_count, std::span<const Edge> edges, int threads) {
  const auto check = [](GrB_Info info) {
    if (info < 0) throw std::runtime_error("GraphBLAS error " + std::to_string(info));
  };
  check(GrB_init(GrB_NONBLOCKING));
  check(GxB_Global_Option_set(GxB_GLOBAL_NTHREADS, threads));
  std::vector<GrB_Index> rows, columns;
  Answers degrees(vertex_count);
  for (const auto [u, v] : edges) {
    rows.push_back(std::max(u, v));
    columns.push_back(std::min(u, v));
    ++degrees[u], ++degrees[v];
  }
  GrB_Matrix half = nullptr, adjacency = nullptr, square = nullptr, cube = nullptr;
  for (GrB_Matrix* matrix : {&half, &adjacency, &square, &cube}) {
    check(GrB_Matrix_new(matrix, GrB_UINT32, vertex_count, vertex_count));
  }
  const std::vector<std::uint32_t> ones(edges.size(), 1);
  check(GrB_Matrix_build_UINT32(half, rows.data(), columns.data(), ones.data(), ones.size(),
                                GrB_PLUS_UINT32));
  check(GrB_Matrix_eWiseAdd_BinaryOp(adjacency, nullptr, nullptr, GrB_PLUS_UINT32, half, half,
                                     GrB_DESC_T1));
  check(GrB_mxm(square, nullptr, nullptr, GxB_PLUS_PAIR_UINT32, adjacency, adjacency, nullptr));
  check(GrB_mxm(cube, half, nullptr, GxB_PLUS_FIRST_UINT32, square, adjacency, GrB_DESC_ST1));
  Answers answers(edges.size());
  for (std::size_t i = 0; i < edges.size(); ++i) {
    check(GrB_Matrix_extractElement_INT64(&answers[i], cube, rows[i], columns[i]));
    answers[i] -= degrees[rows[i]] + degrees[columns[i]] - 1;
  }
  for (GrB_Matrix* matrix : {&half, &adjacency, &square, &cube}) check(GrB_Matrix_free(matrix));
  return answers;
}

#else

Answers graphblas_four_cycles(Vertex /*vertex_count*/, std::span<const Edge> /*edges*/,
                              int /*threads*/) {
  throw std::runtime_error("SuiteSparse:GraphBLAS is not installed");
}

#endif

}  // namespace pathcount::bench
