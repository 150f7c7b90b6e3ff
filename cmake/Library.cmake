# The one target that users link: every layer's objects behind the public headers.
get_property(layers GLOBAL PROPERTY PATHCOUNT_LAYERS)
get_property(links GLOBAL PROPERTY PATHCOUNT_LINKS)
list(REMOVE_DUPLICATES links)

add_library(pathcount)
add_library(pathcount::pathcount ALIAS pathcount)
foreach(layer IN LISTS layers)
  target_sources(pathcount PRIVATE $<TARGET_OBJECTS:${layer}>)
endforeach()
pathcount_set_build_flags(pathcount)
target_include_directories(pathcount PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(pathcount PRIVATE ${links})
