pathcount_add_layer(walks
  SOURCES
    scan/scan.cpp
    sweep/groups.cpp sweep/kernels.cpp sweep/route.cpp sweep/sweep.cpp
    tables/census.cpp tables/plan.cpp tables/route.cpp tables/three_walk_tables.cpp
    tables/two_walk_table.cpp
    long/long_counter.cpp long/long_walks.cpp
    paths/lister.cpp paths/path_finder.cpp
    arithmetic.cpp engine.cpp route.cpp router.cpp walk_index.cpp
  USES graph matrix)
