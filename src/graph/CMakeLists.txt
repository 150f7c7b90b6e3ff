pathcount_add_layer(graph SOURCES build.cpp graph.cpp USES base)
