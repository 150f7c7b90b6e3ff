pathcount_add_layer(matrix SOURCES lanes.cpp USES base LINKS hwy::hwy)
set_source_files_properties(lanes.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
