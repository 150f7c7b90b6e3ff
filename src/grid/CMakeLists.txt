pathcount_add_layer(grid
  SOURCES
    adaptive_max.cpp adaptive_sum.cpp adaptive_tree.cpp automatic.cpp batch.cpp checked_grid.cpp
    cover_touch.cpp fenwick.cpp fragments.cpp grid.cpp labels.cpp lines.cpp memory.cpp methods.cpp
    partition.cpp partition_max.cpp points.cpp reduction.cpp solver.cpp stripes.cpp sweep.cpp
    trellis_max.cpp two_chmax.cpp
  USES base trellis)
# Loops here run over a few dimensions, so unrolling and vectorising them only costs build time.
target_compile_options(pathcount_grid PRIVATE $<$<CONFIG:Release>:-O2>)
# Many small files that share their templates: one at a time, they take several times as long.
set_target_properties(pathcount_grid PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
