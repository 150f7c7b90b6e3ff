pathcount_add_io_sources(output
  output_file.cpp
  result_writer.cpp
  text_buffer.cpp)
