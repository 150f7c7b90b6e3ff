pathcount_add_tests(matrix SOURCES lanes_test.cpp product_test.cpp LINKS pathcount_matrix)
