pathcount_add_tests(grid
  SOURCES automatic_test.cpp grid_test.cpp lazy_tree_test.cpp partition_test.cpp
    routes_test.cpp solvers_test.cpp
  LINKS pathcount_grid)
set_target_properties(test_grid PROPERTIES UNITY_BUILD ON)
