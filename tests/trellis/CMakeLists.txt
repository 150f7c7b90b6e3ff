pathcount_add_tests(trellis SOURCES trellis_test.cpp LINKS pathcount_trellis)
