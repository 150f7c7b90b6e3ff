# The one target that users link: every layer's objects behind the public headers.
get_property(layers GLOBAL PROPERTY PATHCOUNT_LAYERS)
get_property(links GLOBAL PROPERTY PATHCOUNT_LINKS)
list(REMOVE_DUPLICATES links)
list(REMOVE_ITEM links Eigen3::Eigen Boost::headers Boost::boost)

add_library(pathcount)
add_library(pathcount::pathcount ALIAS pathcount)
foreach(layer IN LISTS layers)
  target_sources(pathcount PRIVATE $<TARGET_OBJECTS:${layer}>)
endforeach()
pathcount_set_build_flags(pathcount)
target_include_directories(pathcount PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(pathcount PRIVATE ${links})
# For the two opt-in headers. An installed package finds Eigen again in its configuration file.
target_link_libraries(pathcount INTERFACE $<BUILD_INTERFACE:Eigen3::Eigen>
                                          $<BUILD_INTERFACE:Boost::headers>)
set_target_properties(pathcount PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
if(NOT PROJECT_IS_TOP_LEVEL)
  # A parent project's warning flags are not about these headers.
  set_target_properties(pathcount PROPERTIES
    INTERFACE_SYSTEM_INCLUDE_DIRECTORIES $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
endif()
