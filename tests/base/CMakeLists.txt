pathcount_add_tests(base SOURCES integer_test.cpp parallel_test.cpp LINKS pathcount_base)
