pathcount_add_layer(trellis SOURCES chains.cpp runs.cpp sums.cpp USES arrays)
