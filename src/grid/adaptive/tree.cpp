#include "grid/adaptive/tree.hpp"

namespace pathcount::grid {

Cut choose_cut(std::span<const LogEntry> log, const History& history, bool corners_first,
               Vector<std::int64_t>& scratch) {
  std::array<std::size_t, max_dimensions> counts{};
  Faces corner_faces = 0;
  for (const LogEntry& entry : log) {
    for (unsigned rest = entry.faces; rest != 0; rest &= rest - 1) {
      ++counts[static_cast<std::size_t>(std::countr_zero(rest)) / 2];
    }
    if (corners_first && has_corner(entry.faces)) corner_faces |= entry.faces;
  }
  for (std::size_t i = 0; i < max_dimensions && corner_faces != 0; ++i) {
    if ((corner_faces & (lower_face(i) | upper_face(i))) == 0) counts[i] = 0;
  }
  const auto dimension =
      static_cast<std::size_t>(std::max_element(counts.begin(), counts.end()) - counts.begin());

  scratch.clear();
  for (const LogEntry& entry : log) {
    if (corner_faces != 0 && !has_corner(entry.faces)) continue;
    if ((entry.faces & lower_face(dimension)) != 0) {
      scratch.push_back(history.box(entry.update)[dimension].lo);
    }
    if ((entry.faces & upper_face(dimension)) != 0) {
      scratch.push_back(history.box(entry.update)[dimension].hi);
    }
  }
  const auto median = scratch.begin() + static_cast<std::ptrdiff_t>(scratch.size() / 2);
  std::nth_element(scratch.begin(), median, scratch.end());
  return {dimension, *median};
}

}  // namespace pathcount::grid
