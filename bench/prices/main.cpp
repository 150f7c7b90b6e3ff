// The planners' prices beside what the steps take on one core of this machine.
#include <cstdio>
#include <vector>

#include "../graphs/generators.hpp"
#include "base/run.hpp"
#include "prices.hpp"

namespace pathcount::bench {
namespace {

constexpr const char* usage = R"(usage: bench_prices TABLE [GRAPH...]
  products   each product kernel under each instruction set
  strassen   the time with one level of Strassen-Winograd over the time without
  walks      each route of the query engine, and the steps of long walks
  cycles     each kernel for triangles and 4-cycles, by edge and in total
  measures   the kernels of link scores and of 4-cliques
A GRAPH is a file, gnp:N:P or rmat:SCALE:FACTOR.
)";

void for_each_graph(std::vector<std::string> sources,
                    void (*print)(const Graph&, std::span<const Edge>)) {
  if (sources.empty()) sources = {"gnp:2000:0.05", "rmat:16:8"};
  for (const std::string& source : sources) {
    const std::vector<Edge> edges = simple_graph(source);
    std::size_t vertex_count = 0;
    for (const auto [u, v] : edges)
      vertex_count = std::max<std::size_t>({vertex_count, u + 1, v + 1});
    std::printf("%-36s %12s %12s %6s\n", source.c_str(), "measured ms", "assumed ms", "ratio");
    print(Graph(vertex_count, edges), edges);
  }
}

}  // namespace

void compare(std::string_view step, double measured_ns, double assumed_ns) {
  std::printf("  %-34s %12.2f %12.2f %6.2f\n", std::string(step).c_str(), measured_ns / 1e6,
              assumed_ns / 1e6, measured_ns / assumed_ns);
  std::fflush(stdout);
}

}  // namespace pathcount::bench

int main(int argc, char** argv) {
  using namespace pathcount::bench;
  const std::string_view table = argc > 1 ? argv[1] : "";
  int status = 0;
  pathcount::run_job({.threads = 1}, [&] {
    if (table == "products") return print_product_rates();
    if (table == "strassen") return print_strassen_crossovers();
    if (table == "walks") return for_each_graph({argv + 2, argv + argc}, print_walk_prices);
    if (table == "cycles") return for_each_graph({argv + 2, argv + argc}, print_cycle_prices);
    if (table == "measures") return print_measure_prices();
    std::fputs(usage, stderr);
    status = 2;
  });
  return status;
}
