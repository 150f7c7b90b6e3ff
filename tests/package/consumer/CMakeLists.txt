# A user's project, which tests/package/check copies out of the checkout with the manual's examples.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

# None of this may upset pathcount, which must raise the standard by itself.
set(CMAKE_CXX_STANDARD 14)
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Werror)
include(CTest)

if(PATHCOUNT_URL)
  include(FetchContent)
  FetchContent_Declare(pathcount GIT_REPOSITORY ${PATHCOUNT_URL} GIT_TAG ${PATHCOUNT_TAG})
  FetchContent_MakeAvailable(pathcount)
else()
  find_package(pathcount 1.0 REQUIRED)
endif()

foreach(unwanted IN ITEMS pathcount_command pathcount_test_main pathcount_python)
  if(TARGET ${unwanted})
    message(FATAL_ERROR "pathcount brought ${unwanted} into this project")
  endif()
endforeach()
foreach(property IN ITEMS INTERFACE_COMPILE_OPTIONS INTERFACE_COMPILE_DEFINITIONS
                          INTERFACE_LINK_OPTIONS)
  get_target_property(flags pathcount::pathcount ${property})
  if(flags)
    message(FATAL_ERROR "pathcount forces ${flags} on this project")
  endif()
endforeach()
if(CMAKE_BUILD_TYPE OR CMAKE_UNITY_BUILD)
  message(FATAL_ERROR "pathcount changed how this project is built")
endif()

foreach(example IN LISTS EXAMPLES)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE pathcount::pathcount)
endforeach()
