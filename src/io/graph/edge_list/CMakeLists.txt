pathcount_add_io_sources(tables
  doubts.cpp
  edge_list.cpp
  pair_reader.cpp)
