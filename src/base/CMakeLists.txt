pathcount_add_layer(base
  SOURCES budget.cpp buffer.cpp integer.cpp machine.cpp pages.cpp parallel.cpp run.cpp
  LINKS TBB::tbb Threads::Threads Boost::headers)

# oneTBB's templates would show ThreadSanitizer half of each hand-over between threads.
set_source_files_properties(parallel.cpp PROPERTIES
  COMPILE_OPTIONS -fno-sanitize=thread SKIP_UNITY_BUILD_INCLUSION ON)
