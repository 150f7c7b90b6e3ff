pathcount_add_tests(base SOURCES budget_test.cpp integer_test.cpp machine_test.cpp parallel_test.cpp
  LINKS pathcount_base)
