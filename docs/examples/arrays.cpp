#include <iostream>
#include <pathcount/array_index.hpp>
#include <vector>

int main() {
  const std::vector<std::int64_t> values{5, -2, 5, 0, 5, -2};
  const pathcount::ArrayIndex inversions(pathcount::Pairs::inversions, values);
  std::cout << inversions.count({0, 6}) << '\n';          // prints 7
  std::cout << inversions.count({0, 2}, {2, 4}) << '\n';  // prints 1

  const std::vector<std::int64_t> weights{2, 1, 3, 1, 1, -4};
  const pathcount::ArrayIndex equal(pathcount::Pairs::equal, values, weights);
  const std::vector<pathcount::Range> ranges{{0, 3}, {0, 6}};
  const std::vector<std::int64_t> counts = equal.count(ranges);
  std::cout << counts[0] << ' ' << counts[1] << '\n';  // prints 6 7
}
