pathcount_add_tests(cycles SOURCES cycles_test.cpp LINKS pathcount_cycles)
