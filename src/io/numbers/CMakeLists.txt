pathcount_add_io_sources(tables
  array.cpp
  cell_values.cpp
  number_table.cpp
  points.cpp
  ranges.cpp
  script.cpp
  script_header.cpp)
