#include "grid/trees/lazy_tree.hpp"

#include "grid/trees/algebras.hpp"
#include "testing.hpp"

namespace pathcount::grid {

TEST_CASE("clamps compose") {
  const Clamp function =
      Clamp::of(Update::add, 3).then(Clamp::of(Update::chmin, 5)).then(Clamp::of(Update::add, -1));
  CHECK(function.shift == 2);
  CHECK(function.floor == -Clamp::unbounded);
  CHECK(function.ceiling == 4);
}

TEST_CASE("a clamp stays small however many updates it stands for") {
  Clamp function;
  for (int i = 0; i < 100; ++i) {
    function = function.then(Clamp::of(Update::chmin, 0)).then(Clamp::of(Update::add, max_value));
  }
  CHECK(function.is_constant());
  CHECK(function(-max_value) == max_value);
}

TEST_CASE("the lazy tree is balanced and sized by its cuts, in whatever order they come") {
  for (const std::int64_t stride : {1, 999, 387}) {
    LazyTree<ClampMax> tree({0, Grid::max_side});
    for (std::int64_t i = 0; i < 1000; ++i) {
      const std::int64_t at = i * stride % 1000;
      tree.update({3 * at + 1, 3 * at + 2}, Clamp::of(Update::set, at));
    }
    int nodes = 0;
    int height = 0;
    tree.walk({0, Grid::max_side}, [&](const auto& node, Range) {
      ++nodes;
      height = std::max<int>(height, node.height);
      return true;
    });
    CHECK(nodes == 4001);
    CHECK(height <= 15);
    CHECK(tree.query({0, 1500}) == 499);
  }
}

}  // namespace pathcount::grid
