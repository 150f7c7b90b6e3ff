pathcount_add_io_sources(tables
  array.cpp
  number_table.cpp
  points.cpp
  ranges.cpp
  script.cpp)
