pathcount_add_tests(matrix SOURCES product_test.cpp LINKS pathcount_matrix)
