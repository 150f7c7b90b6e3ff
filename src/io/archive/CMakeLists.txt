pathcount_add_io_sources(formats
  contents.cpp
  workbook.cpp
  zip_archive.cpp)
target_include_directories(pathcount_io SYSTEM PRIVATE ${LIBZIP_INCLUDE_DIR})
target_compile_definitions(pathcount_io PRIVATE PATHCOUNT_LIBZIP="${libzip_name}")
