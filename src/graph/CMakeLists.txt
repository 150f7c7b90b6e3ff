pathcount_add_layer(graph SOURCES build.cpp graph.cpp graph_data.cpp sort_into_lists.cpp USES base)
