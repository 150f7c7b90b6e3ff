pathcount_add_layer(trellis SOURCES chains.cpp priced_chain.cpp runs.cpp sums.cpp USES arrays)
