pathcount_add_layer(walks
  SOURCES
    cycles/cycles.cpp

    walk_index.cpp
  USES graph)
