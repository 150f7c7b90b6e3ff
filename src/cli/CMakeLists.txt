find_package(CLI11 2.1 CONFIG REQUIRED)

add_executable(pathcount_command
  arguments.cpp
  array_commands.cpp
  console.cpp
  cycles_command.cpp
  graph_job.cpp
  grid_command.cpp
  histogram.cpp
  job.cpp
  main.cpp
  signals.cpp
  measure_commands.cpp
  orbits_command.cpp
  predict_command.cpp
  walks_command.cpp)
set_target_properties(pathcount_command PROPERTIES OUTPUT_NAME pathcount)
pathcount_set_build_flags(pathcount_command)
target_compile_options(pathcount_command PRIVATE $<$<CONFIG:Release>:-O2>)
target_link_libraries(pathcount_command PRIVATE pathcount::pathcount CLI11::CLI11)

# CLI11 is slow to compile and runs once, so it is kept apart and not optimised.
set_source_files_properties(arguments.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O0)
