pathcount_add_layer(io
  SOURCES text/byte_stream.cpp text/encoding.cpp text/rows.cpp text/text_reader.cpp text/unpack.cpp
          text/words.cpp
          graph/column_names.cpp graph/dialect.cpp graph/dimacs.cpp graph/doubts.cpp
          graph/edge_list.cpp graph/header_row.cpp
          graph/gml.cpp graph/graph_builder.cpp graph/graphml.cpp graph/konect.cpp graph/labels.cpp
          graph/matrix_market.cpp graph/metis.cpp graph/node_table.cpp graph/pair_reader.cpp
          graph/pair_rows.cpp graph/pajek.cpp graph/read_graph.cpp graph/sample_rows.cpp
          graph/table_layout.cpp
          numbers/array.cpp numbers/number_table.cpp numbers/ranges.cpp numbers/script.cpp
          numbers/points.cpp
          output/output_file.cpp output/result_writer.cpp output/text_buffer.cpp
  USES base
  LINKS ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA zstd::libzstd_shared EXPAT::EXPAT)
# Many small files that share their headers: one at a time, they take several times as long.
set_target_properties(pathcount_io PROPERTIES UNITY_BUILD ON)
target_compile_options(pathcount_io PRIVATE $<$<CONFIG:Release>:-O2>)
