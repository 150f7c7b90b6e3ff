pathcount_add_layer(measures SOURCES clustering.cpp l3.cpp l3_rows.cpp USES cycles)
