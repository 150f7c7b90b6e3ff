foreach(topic IN ITEMS matrix graphs arrays grid io)
  add_subdirectory(${topic})
endforeach()
