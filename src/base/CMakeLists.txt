pathcount_add_layer(base
  SOURCES buffer.cpp integer.cpp parallel.cpp run.cpp
  LINKS TBB::tbb Threads::Threads Boost::headers)
