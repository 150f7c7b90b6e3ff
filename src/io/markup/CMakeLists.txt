pathcount_add_io_sources(formats
  entities.cpp
  xml_parser.cpp)
