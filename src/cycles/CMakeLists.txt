pathcount_add_layer(cycles
  SOURCES cycles.cpp edge_counts.cpp panel_kernel.cpp prices.cpp schedule.cpp wedge_kernel.cpp
  USES walks)
