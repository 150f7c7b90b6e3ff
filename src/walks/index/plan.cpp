// The planner prices a ladder of thresholds from a sample of the arcs and a sample of the queries,
// with measured costs for each kind of step. Only the winner's sizes are then counted exactly.
#include "walks/index/plan.hpp"

#include <cmath>

#include "base/bisect.hpp"
#include "walks/index/census.hpp"
#include "walks/index/light_wedges.hpp"

namespace pathcount::walks {
namespace {

// Nanoseconds of one core, fitted to builds and queries on real graphs.
constexpr double fresh_byte_ns = 0.6;  ///< to map, clear and free memory
constexpr double listed_arc_ns = 25;
constexpr double listed_wedge_ns = 1.5;
constexpr double sorted_wedge_ns = 30;
constexpr double hashed_wedge_ns = 10;
constexpr double row_ns = 20;
constexpr double high_pair_ns = 20;
constexpr double light_pair_ns = 110;
constexpr double cached_entry_ns = 2;
constexpr double distant_entry_ns = 14;
constexpr double hashing_ns = 4;
constexpr double cache_bytes = 1 << 20;

Rank count_above(const Lists& lists, std::uint32_t degree) {
  return first_where(0, lists.vertex_count,
                     [&](std::size_t u) { return lists.degree(u) <= degree; });
}

/// Exact, since doubles round square roots correctly and hold every 32-bit integer.
std::uint32_t floor_root(std::uint32_t value) {
  return static_cast<std::uint32_t>(std::sqrt(static_cast<double>(value)));
}

/// Thresholds from the largest degree down to 0, in finer steps where the graph repays the
/// planning.
std::vector<std::uint32_t> high_degrees(const Request& request) {
  if (request.options.high_degree) return {*request.options.high_degree};
  const double step = request.lists.arc_count() < 4096 ? 0.4 : 0.75;
  std::vector<std::uint32_t> degrees{max_degree(request.lists)};
  while (degrees.back() != 0) degrees.push_back(static_cast<std::uint32_t>(degrees.back() * step));
  return degrees;
}

std::vector<std::uint32_t> middle_degrees(const Request& request, std::uint32_t high_degree,
                                          Rank high_end) {
  if (request.length == Length::three) return {floor_root(high_degree)};
  if (request.options.middle_degree) return {*request.options.middle_degree};
  // Listing a middle's wedges takes its degree squared, and the product its degree x high_end.
  return {high_end / 32, high_end / 8, high_end / 2, max_degree(request.lists)};
}

class Pricing {
 public:
  Pricing(const Request& request, std::span<const Probe> probes)
      : request_(request),
        probes_(probes),
        bounds_(request.arithmetic.bounds()),
        width_(static_cast<double>(request.arithmetic.width())),
        copies_(static_cast<double>(request.arithmetic.copies())),
        is_unweighted_(request.lists.weights == nullptr) {}

  /// Of one copy of the dense tables.
  [[nodiscard]] double dense_bytes(const Partition& partition) const {
    const double high = partition.high_end;
    if (request_.length == Length::two) return high * high * width_;
    return high * (2 * width_ * partition.middle_end + 8 * std::ceil(high / 64) + width_);
  }

  [[nodiscard]] Plan price(const Partition& partition, const Census& census,
                           bool keeps_light_wedges) const {
    Plan plan;
    plan.length = request_.length;
    plan.partition = partition;
    plan.keeps_light_wedges = keeps_light_wedges;
    double bytes = dense_bytes(partition);
    if (keeps_light_wedges) {
      const double rows = request_.lists.vertex_count - partition.high_end;
      bytes += light_wedge_bytes(rows, census.light_slots, request_.arithmetic.width());
      plan.light_wedges_ns = 3 * row_ns * rows + hashed_wedge_ns * census.light_wedges;
    }
    plan.kept_bytes = plan.peak_bytes = copies_ * bytes;
    plan.listing_ns = listed_arc_ns * census.listed_arcs + listed_wedge_ns * census.listed_wedges;
    if (request_.length == Length::two) {
      const Rank high = partition.high_end;
      add(plan, through_high, edges_by_edges(high, partition.middle_end, high, census, true));
    } else {
      add_three_walk_products(plan, census);
    }
    plan.build_ns += copies_ * (plan.listing_ns + plan.light_wedges_ns + fresh_byte_ns * bytes);
    plan.query_ns = query_nanoseconds(request_.lists, request_.arithmetic, plan, probes_);
    return plan;
  }

 private:
  [[nodiscard]] matrix::Shape edges_by_edges(Rank rows, Rank inner, Rank columns,
                                             const Census& census, bool lower_only) const {
    return {.rows = rows,
            .inner = inner,
            .columns = columns,
            .result_width = request_.arithmetic.width(),
            .left_nonzeros = census.product_arcs,
            .left_bound = bounds_.weight,
            .right_bound = bounds_.weight,
            .sum_bound = bounds_.two_walks,
            .left_is_unit = is_unweighted_,
            .is_binary = is_unweighted_,
            .lower_only = lower_only};
  }

  void add_three_walk_products(Plan& plan, const Census& census) const {
    const Rank high = plan.partition.high_end, upper = plan.partition.middle_end;
    if (high == 0) return;
    plan.listing_ns += row_ns * upper;
    add(plan, through_high, edges_by_edges(upper, high, high, census, false));

    const auto add_through_low = [&](Product product, Rank rows, Rank inner, double wedges) {
      if (wedges == 0) return;
      matrix::Shape shape = edges_by_edges(rows, inner, high, census, rows == high);
      shape.left_nonzeros = wedges;
      shape.left_bound = bounds_.two_walks;
      shape.sum_bound = std::min(bounds_.three_walks,
                                 bounds_.two_walks * bounds_.weight * plan.partition.middle_degree);
      shape.is_binary = false;
      plan.build_ns += copies_ * (sorted_wedge_ns * wedges + 2 * row_ns * rows);
      // Weighted wedges are sorted in a second array. Positions in the list have 32 bits.
      const double bytes = 4.0 * rows + wedges * (is_unweighted_ ? 4 : 4 + 3 * width_);
      add(plan, product, shape, wedges < 0x1p32 ? bytes : INFINITY);
    };
    add_through_low(through_low_high, upper, high, census.low_to_high);
    add_through_low(through_low_medium, high, upper - high, census.low_to_medium);

    matrix::Shape last = edges_by_edges(high, upper, high, census, true);
    last.right_bound = bounds_.two_walks;
    last.sum_bound = bounds_.three_walks;
    last.is_binary = false;
    add(plan, through_upper, last);
  }

  void add(Plan& plan, Product product, const matrix::Shape& shape,
           double operand_bytes = 0) const {
    const double held = plan.kept_bytes + operand_bytes;
    const matrix::ProductPlan& chosen = plan.products[product] =
        matrix::plan_product(shape, request_.spare_bytes - held, request_.tuning.products);
    plan.build_ns += copies_ * chosen.nanoseconds;
    plan.peak_bytes = std::max(plan.peak_bytes, held + chosen.scratch_bytes);
  }

  const Request& request_;
  std::span<const Probe> probes_;
  Bounds bounds_;
  double width_;
  double copies_;
  bool is_unweighted_;
};

struct Candidate {
  Partition partition;
  Census census;
  bool keeps_light_wedges;
  double total_ns;
};

/// Those that may fit and may beat `rival_ns`, best first.
std::vector<Candidate> candidates_for(const Request& request, const ArcSample& sample,
                                      const Pricing& pricing, double rival_ns) {
  std::vector<Candidate> candidates;
  const bool has_light_table = request.length == Length::three;
  for (const std::uint32_t high_degree : high_degrees(request)) {
    const Rank high_end = count_above(request.lists, high_degree);
    for (const std::uint32_t middle_degree : middle_degrees(request, high_degree, high_end)) {
      const Partition partition{high_degree, middle_degree, high_end,
                                count_above(request.lists, middle_degree)};
      const double bytes = pricing.dense_bytes(partition);
      const bool is_hopeless = bytes > request.spare_bytes || fresh_byte_ns * bytes > rival_ns;
      if (is_hopeless && !request.options.high_degree) continue;
      const Census census = sample.estimate(request.length, partition);
      for (const bool keeps : {true, false}) {
        if (keeps != (has_light_table && request.tuning.keeps_light_wedges.value_or(keeps)))
          continue;
        // Tables that hold nothing are a scan.
        if (high_end == 0 && !keeps && !std::isinf(rival_ns)) continue;
        const Plan plan = pricing.price(partition, census, keeps);
        const double total_ns = plan.total_ns(request.queries);
        // The sample may be unlucky, so only a clear miss is dropped unseen.
        const bool may_fit = plan.peak_bytes <= 2 * request.spare_bytes;
        if (total_ns < rival_ns && (may_fit || request.options.high_degree)) {
          candidates.push_back({partition, census, keeps, total_ns});
        }
      }
    }
  }
  // Whoever names the tables gets all of them unless memory is short, and gets a high class, with
  // its products, unless that is far slower.
  const auto order = [&](const Candidate& candidate) {
    if (request.options.method != Method::matrix) return std::pair(false, candidate.total_ns);
    return std::pair(!candidate.keeps_light_wedges, candidate.partition.high_end == 0
                                                        ? 2 * candidate.total_ns + 20'000
                                                        : candidate.total_ns);
  };
  std::sort(candidates.begin(), candidates.end(),
            [&](const Candidate& a, const Candidate& b) { return order(a) < order(b); });
  return candidates;
}

}  // namespace

double planning_nanoseconds(const Lists& lists) {
  return 10'000 + 200 * static_cast<double>(ArcSample::size_for(lists)) + lists.arc_count();
}

double query_nanoseconds(const Lists& lists, const Arithmetic& arithmetic, const Plan& plan,
                         std::span<const Probe> probes) {
  const Partition& partition = plan.partition;
  const double entry_ns = plan.kept_bytes < cache_bytes ? cached_entry_ns : distant_entry_ns;
  double total = 0;
  for (const auto& [pair, scan_ns] : probes) {
    const double few = lists.degree(pair.lesser), many = lists.degree(pair.hub);
    if (pair.lesser < partition.high_end) {
      total += high_pair_ns;
    } else if (plan.length == Length::three && pair.hub < partition.high_end) {
      total += light_pair_ns + entry_ns * few;
    } else if (plan.keeps_light_wedges) {
      total += light_pair_ns + (entry_ns + hashing_ns) * (few + many);
    } else {
      total += scan_ns;
    }
  }
  return static_cast<double>(arithmetic.copies()) * total /
         std::max(1.0, static_cast<double>(probes.size()));
}

std::optional<Plan> plan_tables(const Request& request, double rival_ns) {
  const ArcSample sample(request.lists);
  auto probes = request.has_typical_probes ? std::vector<Probe>() : sample.probes(request.length);
  probes.insert(probes.end(), request.probes.begin(), request.probes.end());
  const Pricing pricing(request, probes);
  double least_bytes = INFINITY;
  for (Candidate& candidate : candidates_for(request, sample, pricing, rival_ns)) {
    check_stop(request.options.run);
    if (request.length == Length::three) {
      count_sizes(request.lists, candidate.partition, candidate.census);
    }
    const Plan plan =
        pricing.price(candidate.partition, candidate.census, candidate.keeps_light_wedges);
    least_bytes = std::min(least_bytes, plan.peak_bytes);
    if (plan.peak_bytes <= request.spare_bytes) {
      return plan.total_ns(request.queries) < rival_ns ? std::optional(plan) : std::nullopt;
    }
  }
  if (request.options.high_degree && std::isinf(rival_ns)) {
    throw MemoryLimitError(concat("the tables for vertices of degree above ",
                                  *request.options.high_degree, " need ", format_bytes(least_bytes),
                                  ", but the memory budget leaves ",
                                  format_bytes(request.spare_bytes)));
  }
  return std::nullopt;
}

void explain_plan(const Request& request, const Plan& plan) {
  const RunOptions& run = request.options.run;
  if (!run.explain) return;
  const auto [high_degree, middle_degree, high_end, middle_end] = plan.partition;
  const bool is_two = plan.length == Length::two;
  explain(run, is_two ? "2" : "3", "-walks: tables for ", std::llround(request.queries),
          " queries, ", request.arithmetic.describe(), ", ", format_bytes(plan.kept_bytes), " (",
          format_bytes(plan.peak_bytes), " while building)");
  if (is_two) {
    explain(run, "  ", high_end, " high vertices (degree above ", high_degree, "), ", middle_end,
            " middles in the product (degree above ", middle_degree, ")");
  } else {
    explain(run, "  ", high_end, " high vertices (degree above ", high_degree, "), ",
            middle_end - high_end, " medium (above ", middle_degree, "), ",
            request.lists.vertex_count - middle_end, " low");
  }
  constexpr std::array labels{"2-walks through a high vertex", "3-walks through low, high",
                              "3-walks through low, medium", "3-walks between high vertices"};
  for (std::size_t i = 0; i < plan.products.size(); ++i) {
    if (plan.products[i].nanoseconds == 0) continue;
    explain(run, "  ", is_two ? "2-walks between high vertices" : labels[i], ": ",
            matrix::describe(plan.products[i]));
  }
  if (!is_two && high_end < request.lists.vertex_count) {
    explain(run, "  2-walks among medium and low vertices: ",
            plan.keeps_light_wedges ? "hashed" : "not stored, so such pairs are scanned");
  }
  explain(run, "  expected on one core: ", std::llround(plan.build_ns / 1e6), " ms to build, ",
          std::llround(plan.query_ns), " ns a query");
}

}  // namespace pathcount::walks
