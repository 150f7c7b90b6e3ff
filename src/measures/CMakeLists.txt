pathcount_add_layer(measures
  SOURCES
    clustering.cpp
    links/link_scores.cpp links/row_ranker.cpp links/score_graph.cpp links/score_row.cpp
    links/shortlist.cpp
    orbits/orbit_data.cpp orbits/orbits.cpp orbits/triangle_sums.cpp
  USES cycles)
