pathcount_add_layer(walks
  SOURCES
    cycles/cycles.cpp
    cycles/edge_counts.cpp
    cycles/panel_kernel.cpp
    cycles/schedule.cpp
    cycles/wedge_kernel.cpp

    walk_index.cpp
  USES graph matrix)
