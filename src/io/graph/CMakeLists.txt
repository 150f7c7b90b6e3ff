pathcount_add_io_sources(formats
  graph_builder.cpp
  read_graph.cpp)
