# The library is built as layers. A layer sees the private headers of the layers that it names, of
# those beneath them, and of no others, so an include that points the wrong way does not compile.

# On several Intel processors a loop is slow if a jump crosses a 32-byte boundary, so that speed
# would change with every edit.
include(CheckCXXCompilerFlag)
set(pathcount_align_jumps -mbranches-within-32B-boundaries)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  string(PREPEND pathcount_align_jumps "-Wa,")
endif()
check_cxx_compiler_flag(${pathcount_align_jumps} PATHCOUNT_CAN_ALIGN_JUMPS)

function(pathcount_set_build_flags target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  if(PROJECT_IS_TOP_LEVEL)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow)
  else()
    # A parent project's warning flags, and its -Werror, are not about this code.
    target_compile_options(${target} PRIVATE -w)
  endif()
endfunction()

# pathcount_add_layer(name SOURCES files... [USES layers...] [LINKS imported targets...])
# makes the target pathcount_<name>. Its headers are included as "<name>/header.hpp".
function(pathcount_add_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "SOURCES;USES;LINKS")
  set(target pathcount_${name})
  set(include_root ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${include_root})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/${name} SYMBOLIC)

  add_library(${target} OBJECT ${layer_SOURCES})
  pathcount_set_build_flags(${target})
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  if(PATHCOUNT_CAN_ALIGN_JUMPS)
    target_compile_options(${target} PRIVATE $<$<NOT:$<CONFIG:Debug>>:${pathcount_align_jumps}>)
  endif()
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR}/include ${include_root})
  list(TRANSFORM layer_USES PREPEND pathcount_)
  target_link_libraries(${target} PUBLIC ${layer_USES} ${layer_LINKS})
  # A program that links this layer needs the objects of the layers below it too.
  target_sources(${target} INTERFACE
    $<$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>:$<TARGET_OBJECTS:${target}>>)
  set_property(GLOBAL APPEND PROPERTY PATHCOUNT_LAYERS ${target})
  set_property(GLOBAL APPEND PROPERTY PATHCOUNT_LINKS ${layer_LINKS})
endfunction()
