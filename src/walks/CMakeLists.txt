pathcount_add_layer(walks
  SOURCES
    cycles/cycles.cpp
    cycles/edge_counts.cpp
    cycles/panel_kernel.cpp
    cycles/schedule.cpp
    cycles/wedge_kernel.cpp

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
