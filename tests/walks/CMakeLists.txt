pathcount_add_tests(walks SOURCES sweep_test.cpp tables_test.cpp walk_index_test.cpp LINKS pathcount_walks)
