pathcount_add_tests(graph SOURCES graph_test.cpp LINKS pathcount_graph)
