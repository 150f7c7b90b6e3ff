pathcount_add_io_sources(output
  drawing.cpp
  escaper.cpp
  output_file.cpp
  result_writer.cpp
  row_shape.cpp
  row_stream.cpp
  text_buffer.cpp)
