#include "arrays/corner_solver.hpp"

#include "base/run.hpp"

namespace pathcount::arrays {
namespace {

template <class Visit>
void for_each_corner(const RangePair& query, const Visit& visit) {
  if (query.first.empty() || query.second.empty()) return;
  for (const bool low_x : {false, true}) {
    for (const bool low_y : {false, true}) {
      const Corner corner{static_cast<std::uint32_t>(low_x ? query.first.lo : query.first.hi),
                          static_cast<std::uint32_t>(low_y ? query.second.lo : query.second.hi)};
      if (corner.x != 0 && corner.y != 0) visit(corner, low_x != low_y);
    }
  }
}

}  // namespace

void CornerSolver::answer(std::span<const RangePair> queries, std::span<Int128> answers) {
  std::vector<Corner> corners;
  corners.reserve(queries.size() + 3);
  for (const RangePair& query : queries) {
    for_each_corner(query, [&](Corner corner, bool) { corners.push_back(corner); });
  }
  std::vector<Int128> counts(corners.size());
  if (!corners.empty()) count(corners, counts);
  auto next = counts.begin();
  for (std::size_t i = 0; i < queries.size(); ++i) {
    answers[i] = 0;
    for_each_corner(queries[i], [&](Corner, bool negative) {
      answers[i] += negative ? -*next : *next;
      ++next;
    });
  }
}

MemoryShare require_memory(std::size_t bytes, const RunOptions& run) {
  MemoryShare share(run.budget);
  share.require(bytes, concat("counting pairs, with ", format_bytes(static_cast<double>(bytes)),
                              " for its arrays,"));
  return share;
}

}  // namespace pathcount::arrays
