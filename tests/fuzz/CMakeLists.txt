# Needs clang and -fsanitize=fuzzer-no-link on all code, as scripts/fuzz sets up.
add_executable(fuzz_readers EXCLUDE_FROM_ALL fuzz_main.cpp fuzz_targets.cpp)
pathcount_set_build_flags(fuzz_readers)
target_link_libraries(fuzz_readers PRIVATE pathcount_io)
target_link_options(fuzz_readers PRIVATE -fsanitize=fuzzer)
