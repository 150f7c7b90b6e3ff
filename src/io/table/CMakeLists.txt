pathcount_add_io_sources(tables
  column_names.cpp
  dialect.cpp
  header_row.cpp
  pair_rows.cpp
  sample_rows.cpp
  table_layout.cpp)
