// What the kinds of walk have in common, and how they differ.
#pragma once

#include <pathcount/walk_index.hpp>

namespace pathcount::walks {

enum class Length { two, three };

[[nodiscard]] constexpr Length length_of(Walk walk) {
  return walk == Walk::two_walks || walk == Walk::simple_two_paths ? Length::two : Length::three;
}

[[nodiscard]] constexpr bool is_simple(Walk walk) {
  return walk == Walk::simple_two_paths || walk == Walk::simple_three_paths;
}

/// The 3-walks between the distinct ends of an edge that are not simple paths: u v a v and u a u v,
/// where u v u v is both.
template <class Ring>
[[nodiscard]] Ring backtracking_walks(Ring edge, Ring returns_of_u, Ring returns_of_v) {
  return edge * (returns_of_u + returns_of_v - edge * edge);
}

}  // namespace pathcount::walks
