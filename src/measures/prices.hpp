// What the kernels of this layer are expected to take, in nanoseconds of one core. Every choice
// between kernels is made from this table, so a test forces one by making its rivals dear.
#pragma once

#include <cstddef>

namespace pathcount::measures {

struct Prices {
  // Link scores, a row at a time.
  double second_step = 3;      ///< of an L3 row: adding to a sum, and listing its vertex
  double scattered_step = 2;   ///< adding to a sum at a random place, and reading it back
  double scattered_list = 20;  ///< finding the part of a list that is wanted
  double sorted_list = 30;     ///< putting the lists that an L3 row reaches in order
  double gathered_step = 0.7;  ///< adding up a sum from a random place
  double gathered_list = 2;

  // Link scores, for all the lanes of a panel at once.
  double masked_step = 1;  ///< a step of matrix::weigh_masks
  double lane_step = 1.2;  ///< a step of matrix::find_row_reaching
  double lane_list = 3;
  double panel_row = 4;   ///< writing or wiping one
  double lane_entry = 2;  ///< copying one sum into a panel

  // 4-cliques: the bits that two rows of a bitmap share.
  double word_alone = 0.5;
  double word_in_vector = 0.1;
  double vector_overlap = 1;  ///< adding up the lanes
  /// Threads keep their own sums for as many edges as come to this many copies of each edge. The
  /// other edges' sums are atomic, which costs several times as much.
  std::size_t copies_of_an_edge = 4;
};

}  // namespace pathcount::measures
