add_executable(bench_io io_bench.cpp)
pathcount_set_build_flags(bench_io)
target_link_libraries(bench_io PRIVATE pathcount::pathcount)
