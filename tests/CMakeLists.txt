find_package(doctest 2.4 REQUIRED)

add_library(pathcount_test_main STATIC support/main.cpp)
pathcount_set_build_flags(pathcount_test_main)
target_include_directories(pathcount_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/support)
target_compile_definitions(pathcount_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
target_link_libraries(pathcount_test_main PUBLIC doctest::doctest TBB::tbb)

# pathcount_add_tests(name SOURCES files... LINKS targets...) makes the program test_<name>.
function(pathcount_add_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 tests "" "" "SOURCES;LINKS")
  add_executable(test_${name} ${tests_SOURCES})
  pathcount_set_build_flags(test_${name})
  # Test code is large and runs briefly: optimising it hard costs more than it saves.
  target_compile_options(test_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  target_link_libraries(test_${name} PRIVATE pathcount_test_main ${tests_LINKS})
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

foreach(topic IN ITEMS base matrix graph walks cycles measures arrays trellis grid hardness io fuzz adapters docs)
  add_subdirectory(${topic})
endforeach()
if(PATHCOUNT_BUILD_COMMAND)
  add_subdirectory(cli)
endif()
if(PATHCOUNT_BUILD_PYTHON)
  add_subdirectory(python)
endif()
