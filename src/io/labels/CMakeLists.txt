pathcount_add_io_sources(tables
  labels.cpp)
