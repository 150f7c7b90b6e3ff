pathcount_add_tests(measures SOURCES clustering_test.cpp link_scores_test.cpp orbits_test.cpp
  LINKS pathcount_measures)
target_compile_definitions(test_measures PRIVATE SAMPLES_DIR="${PROJECT_SOURCE_DIR}/samples")
