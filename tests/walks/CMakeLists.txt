pathcount_add_tests(walk_index SOURCES tables_test.cpp walk_index_test.cpp LINKS pathcount_walks)
