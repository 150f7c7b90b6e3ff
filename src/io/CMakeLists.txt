pathcount_add_layer(io
  USES base
  LINKS ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA zstd::libzstd_shared EXPAT::EXPAT ${CMAKE_DL_LIBS})
# Many small files that share their headers: one at a time, they take several times as long.
set_target_properties(pathcount_io PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
target_link_libraries(pathcount_io PRIVATE nlohmann_json::nlohmann_json)
target_compile_options(pathcount_io PRIVATE $<$<CONFIG:Release>:-O2>)

# Each folder lists its files, and names the translation unit that they join.
function(pathcount_add_io_sources unit)
  target_sources(pathcount_io PRIVATE ${ARGN})
  set_source_files_properties(${ARGN} TARGET_DIRECTORY pathcount_io PROPERTIES UNITY_GROUP ${unit})
endfunction()

foreach(folder text markup archive labels table numbers graph graph/edge_list graph/formats output)
  add_subdirectory(${folder})
endforeach()
