pathcount_add_io_sources(tables
  byte_stream.cpp
  encoding.cpp
  rows.cpp
  text_reader.cpp
  unpack.cpp
  words.cpp)
