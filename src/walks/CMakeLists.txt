pathcount_add_layer(walks
  SOURCES
    sweep/groups.cpp
    sweep/kernels.cpp
    sweep/sweep.cpp
    index/arithmetic.cpp
    index/census.cpp
    index/engine.cpp
    index/plan.cpp
    index/scan.cpp
    index/service.cpp
    index/three_walk_tables.cpp
    index/two_walk_table.cpp
    walk_index.cpp
  USES graph matrix)
