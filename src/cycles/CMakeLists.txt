pathcount_add_layer(cycles
  SOURCES bands.cpp cycles.cpp edge_counts.cpp estimates.cpp panel_kernel.cpp run_tasks.cpp
          schedule.cpp triangle_kernel.cpp wedge_kernel.cpp
  USES walks)
