pathcount_add_layer(hardness
  SOURCES mixes.cpp negative_triangle.cpp orthogonal_vectors.cpp oumv.cpp three_sum.cpp
  USES arrays grid)
