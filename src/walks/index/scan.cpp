// A 3-walk u a b v is an edge ab between the neighbours of u and those of v. Marking one set and
// reading the lists of the other finds them all. So does reading, from both sets, only the arcs
// that lead up to a larger degree, since each edge leads up from exactly one end. That skips most
// of a hub's list, and each pair takes the cheapest of the three ways.
//
// Marks cover a window of ranks at a time, so they stay in cache and their size is constant.
#include "walks/index/scan.hpp"

#include <bit>
#include <vector>

namespace pathcount::walks {
namespace {

// Nanoseconds of one core, fitted to real graphs.
constexpr double mark_ns = 1.6;   ///< to set and clear
constexpr double step_ns = 0.7;   ///< to test one arc against the marks
constexpr double probe_ns = 2.5;  ///< for one step of a binary search

/// To start on a list, which the larger graphs do not have in cache.
double list_ns(const Lists& lists) {
  return lists.arc_count() < (1 << 18) ? 15 : lists.arc_count() < (1 << 20) ? 30 : 60;
}

double scan_call_ns(const Lists& lists) {
  return 4 * list_ns(lists);
}

double search_ns(std::uint32_t few, std::uint32_t many) {
  return probe_ns * few * static_cast<double>(std::bit_width(many));
}

double marking_ns(std::uint32_t marked, std::uint32_t read) {
  return mark_ns * marked + step_ns * read;
}

/// The time to read the lists of a vertex's neighbours.
struct Reach {
  double whole_ns;
  double upward_ns;
};

/// Degrees fall along a list, so one neighbour can stand for a stretch that grows with its
/// position.
Reach reach_of(const Lists& lists, Rank u) {
  const Arcs arcs = lists.arcs(u);
  std::uint64_t whole = 0, upward = 0;
  for (std::uint32_t done = 0, stretch = 0; done < arcs.size(); done += stretch) {
    stretch = std::min(done / 2 + 1, arcs.size() - done);
    const Rank a = lists.targets[arcs.begin + done + stretch / 2];
    whole += std::uint64_t{stretch} * lists.degree(a);
    upward += std::uint64_t{stretch} * lists.upward_arcs(a).size();
  }
  return {list_ns(lists) * arcs.size() + step_ns * static_cast<double>(whole),
          list_ns(lists) * arcs.size() + step_ns * static_cast<double>(upward)};
}

enum class Start { lesser, hub, both };

struct ScanChoice {
  Start start;
  double nanoseconds;
};

ScanChoice cheapest_scan(const Lists& lists, RankPair pair) {
  const double mark_lesser = mark_ns * lists.degree(pair.lesser);
  const double mark_hub = mark_ns * lists.degree(pair.hub);
  const Reach lesser = reach_of(lists, pair.lesser);
  ScanChoice best{Start::lesser, lesser.whole_ns + mark_hub};
  if (best.nanoseconds <= list_ns(lists) * (lists.degree(pair.hub) + 8)) return best;
  const Reach hub = reach_of(lists, pair.hub);
  for (const ScanChoice other :
       {ScanChoice{Start::hub, hub.whole_ns + mark_lesser},
        ScanChoice{Start::both, lesser.upward_ns + hub.upward_ns + mark_lesser + mark_hub}}) {
    if (other.nanoseconds < best.nanoseconds) best = other;
  }
  return best;
}

/// This thread's marks, which are all 0 between scans.
template <class Mark>
Mark* thread_marks(std::size_t count) {
  thread_local std::vector<Mark> marks;
  if (marks.size() < count) marks.resize(count);
  return marks.data();
}

template <class Ring>
class ScanCounter final : public Counter {
 public:
  ScanCounter(const Lists& lists, Length length, std::size_t mark_bytes)
      : lists_(lists), length_(length), scanner_(lists, mark_bytes) {}

  double count(std::span<const RankPair> pairs, bool simple, Int128* counts) const override {
    double nanoseconds = 0;
    for (const RankPair pair : pairs) {
      const auto [u, v] = pair;
      Ring walks = 0;
      if (simple && u == v) {
        nanoseconds += scan_call_ns(lists_);
      } else if (length_ == Length::two) {
        walks = scanner_.two_walks(pair, nanoseconds);
      } else {
        walks = scanner_.three_walks(pair, nanoseconds);
        if (const Ring edge = simple ? lists_.weight_to<Ring>(lists_.arcs(u), v) : 0) {
          walks -= backtracking_walks(edge, returns<Ring>(lists_, u), returns<Ring>(lists_, v));
        }
      }
      *counts++ = count_of(walks);
    }
    return nanoseconds;
  }

 private:
  Lists lists_;
  Length length_;
  Scanner<Ring> scanner_;
};

}  // namespace

double scan_nanoseconds(const Lists& lists, Length length, RankPair pair) {
  if (length == Length::three) return scan_call_ns(lists) + cheapest_scan(lists, pair).nanoseconds;
  const std::uint32_t few = lists.degree(pair.lesser), many = lists.degree(pair.hub);
  return scan_call_ns(lists) + std::min(search_ns(few, many), marking_ns(few, many));
}

/// Sums use(shared) over the windows, where shared(arcs) adds up, for the targets that `arcs` has
/// in common with the window's part of `marked`, the product of the two weights.
template <class Ring>
template <class Use>
Ring Scanner<Ring>::with_marks(Arcs marked, const Use& use) const {
  const Lists lists = lists_;  // a local copy, which stores to byte-sized marks cannot alias
  const bool is_whole = lists.vertex_count <= window_;
  Mark* marks = thread_marks<Mark>(std::min(lists.vertex_count, window_));
  Ring total = 0;
  while (marked.size() != 0) {
    const Rank first = is_whole ? 0 : lists.targets[marked.begin];
    const Arcs part = is_whole ? marked : lists.before(marked, first + window_);
    lists.for_each<Ring>(part, [&](Rank b, Ring w) { marks[b - first] = static_cast<Mark>(w); });
    total += use([&](Arcs arcs) {
      if (!is_whole) arcs = lists.before(lists.from(arcs, first), first + window_);
      if (arcs.size() / 64 > part.size()) return shared_by_search(part, arcs);
      const Rank* targets = lists.targets;
      const auto term = [&](std::size_t arc) -> Ring {
        return lists.weight<Ring>(arc) *
               static_cast<Ring>(marks[std::size_t{targets[arc]} - first]);
      };
      Ring sum = 0;
      std::size_t arc = arcs.begin;
      for (; arc + 4 <= arcs.end; arc += 4) {
        sum += term(arc) + term(arc + 1) + term(arc + 2) + term(arc + 3);
      }
      for (; arc < arcs.end; ++arc) sum += term(arc);
      return sum;
    });
    lists.for_each<Ring>(part, [&](Rank b, Ring /*weight*/) { marks[b - first] = 0; });
    marked.begin = part.end;
  }
  return total;
}

template <class Ring>
Ring Scanner<Ring>::shared_by_search(Arcs few, Arcs many) const {
  return lists_.sum<Ring>(few, [&](Rank a) { return lists_.weight_to<Ring>(many, a); });
}

template <class Ring>
Ring Scanner<Ring>::two_steps(Rank from, Rank to, bool upward_only) const {
  return with_marks(lists_.arcs(to), [&](const auto& shared) {
    const Arcs firsts = lists_.arcs(from);
    // The lists lie far apart, and most are short. Fetching ahead overlaps the waits.
    constexpr Arc ahead = 8;
    const auto list_at = [&](Arc arc) {
      return lists_.targets + lists_.starts[lists_.targets[arc]];
    };
    for (Arc arc = 0; arc < std::min(ahead, firsts.size()); ++arc) {
      __builtin_prefetch(list_at(firsts.begin + arc));
    }
    Ring total = 0;
    for (Arc arc = firsts.begin; arc < firsts.end; ++arc) {
      if (firsts.end - arc > ahead) __builtin_prefetch(list_at(arc + ahead));
      const Rank a = lists_.targets[arc];
      total +=
          lists_.weight<Ring>(arc) * shared(upward_only ? lists_.upward_arcs(a) : lists_.arcs(a));
    }
    return total;
  });
}

template <class Ring>
Ring Scanner<Ring>::two_walks(RankPair pair, double& nanoseconds) const {
  const Arcs few = lists_.arcs(pair.lesser), many = lists_.arcs(pair.hub);
  const double searching = search_ns(few.size(), many.size());
  const double marking = marking_ns(few.size(), many.size());
  nanoseconds += scan_call_ns(lists_) + std::min(searching, marking);
  // Short lists in a large graph would spread over as many windows as they have entries.
  if (searching <= marking || few.size() <= lists_.vertex_count / window_ * 4) {
    return shared_by_search(few, many);
  }
  return with_marks(few, [&](const auto& shared) { return shared(many); });
}

template <class Ring>
Ring Scanner<Ring>::three_walks(RankPair pair, double& nanoseconds) const {
  const ScanChoice choice = cheapest_scan(lists_, pair);
  nanoseconds += scan_call_ns(lists_) + choice.nanoseconds;
  const bool both = choice.start == Start::both;
  return (choice.start == Start::hub ? 0 : two_steps(pair.lesser, pair.hub, both)) +
         (choice.start == Start::lesser ? 0 : two_steps(pair.hub, pair.lesser, both));
}

template class Scanner<std::uint32_t>;
template class Scanner<std::uint64_t>;
template class Scanner<UInt128>;

std::unique_ptr<Counter> make_scan(const Lists& lists, Length length, std::size_t width,
                                   std::size_t mark_bytes) {
  return make_in_ring<ScanCounter>(width, lists, length, mark_bytes);
}

}  // namespace pathcount::walks
