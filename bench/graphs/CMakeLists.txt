add_executable(bench_graphs baseline.cpp generators.cpp graphblas.cpp graphs_bench.cpp)
pathcount_set_build_flags(bench_graphs)
target_link_libraries(bench_graphs PRIVATE pathcount::pathcount TBB::tbb)

# The baseline gets every advantage; the library stays portable.
set_source_files_properties(baseline.cpp PROPERTIES
  COMPILE_OPTIONS -march=native SKIP_UNITY_BUILD_INCLUSION ON)

find_path(GRAPHBLAS_INCLUDE_DIR GraphBLAS.h PATH_SUFFIXES suitesparse)
find_library(GRAPHBLAS_LIBRARY graphblas)
if(GRAPHBLAS_INCLUDE_DIR AND GRAPHBLAS_LIBRARY)
  target_compile_definitions(bench_graphs PRIVATE PATHCOUNT_HAS_GRAPHBLAS)
  target_include_directories(bench_graphs SYSTEM PRIVATE ${GRAPHBLAS_INCLUDE_DIR})
  target_link_libraries(bench_graphs PRIVATE ${GRAPHBLAS_LIBRARY})
endif()
