foreach(topic IN ITEMS prices graphs arrays grid io)
  add_subdirectory(${topic})
endforeach()
