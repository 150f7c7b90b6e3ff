set(front automatic.cpp checked_grid.cpp grid.cpp methods.cpp operations.cpp
  core/memory.cpp core/solver.cpp)
set(adaptive adaptive/max.cpp adaptive/sum.cpp adaptive/tree.cpp stripes/blocks.cpp
  stripes/labels.cpp
  stripes/scan.cpp stripes/sums.cpp stripes/trellis_max.cpp stripes/walk_log.cpp)
set(offline offline/division.cpp offline/offline.cpp offline/ranks.cpp offline/runs.cpp
  offline/time_halving.cpp offline/union.cpp)
set(named batch/column_batches.cpp batch/fragments.cpp batch/framework.cpp batch/label_batches.cpp
  batch/walk_batches.cpp partition/max.cpp partition/partition.cpp standalone/cover_touch.cpp
  standalone/fenwick.cpp standalone/lines.cpp standalone/points.cpp standalone/tiles.cpp
  standalone/two_chmax.cpp)
pathcount_add_layer(grid SOURCES ${front} ${adaptive} ${offline} ${named} USES base trellis)
# Loops here run over a few dimensions, so unrolling and vectorising them only costs build time.
target_compile_options(pathcount_grid PRIVATE $<$<CONFIG:Release>:-O2>)
# Many small files that share their templates: one at a time, they take several times as long.
set_target_properties(pathcount_grid PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(group front adaptive offline named)
  set_source_files_properties(${${group}} PROPERTIES UNITY_GROUP ${group})
endforeach()
