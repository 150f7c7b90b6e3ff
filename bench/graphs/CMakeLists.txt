set(baselines baseline/four_cycles.cpp baseline/triangles.cpp baseline/walks.cpp)
add_executable(bench_graphs ${baselines} generators.cpp graphblas.cpp graphs_bench.cpp)
pathcount_set_build_flags(bench_graphs)
target_link_libraries(bench_graphs PRIVATE pathcount::pathcount TBB::tbb)

# The baselines get every advantage; the library stays portable.
set_source_files_properties(${baselines} PROPERTIES
  COMPILE_OPTIONS -march=native SKIP_UNITY_BUILD_INCLUSION ON)

find_path(GRAPHBLAS_INCLUDE_DIR GraphBLAS.h PATH_SUFFIXES suitesparse)
find_library(GRAPHBLAS_LIBRARY graphblas)
if(GRAPHBLAS_INCLUDE_DIR AND GRAPHBLAS_LIBRARY)
  target_compile_definitions(bench_graphs PRIVATE PATHCOUNT_HAS_GRAPHBLAS)
  target_include_directories(bench_graphs SYSTEM PRIVATE ${GRAPHBLAS_INCLUDE_DIR})
  target_link_libraries(bench_graphs PRIVATE ${GRAPHBLAS_LIBRARY})
endif()
