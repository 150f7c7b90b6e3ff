#include <pathcount/grid_input.hpp>

#include "io/numbers/number_table.hpp"

namespace pathcount {

std::vector<std::int64_t> read_points(const Input& input, const std::vector<std::int64_t>& sides,
                                      const ReadOptions& options) {
  io::TextReader reader(input, options);
  io::NumberTable table(reader, [&](std::span<const std::string> names) {
    return io::after_row_numbers(names, sides.size());
  });
  const auto& columns = table.columns();
  std::vector<std::int64_t> coordinates;
  while (table.next(io::Wait::forever)) {
    const std::size_t count = columns ? columns->size() : table.row().size();
    if (count != sides.size()) {
      reader.fail("a point has ", sides.size(), " coordinates here, not ", count, " (see ",
                  reader.flag("columns"), ")");
    }
    reader.make_room(coordinates, count);
    for (std::size_t i = 0; i < count; ++i) {
      const std::int64_t x =
          reader.integer(table.row()[columns ? (*columns)[i] : i], "the coordinate");
      if (x < 0 || x >= sides[i]) {
        reader.fail("the coordinate ", x, " is outside the grid's [0, ", sides[i], ")");
      }
      coordinates.push_back(x);
    }
  }
  return coordinates;
}

}  // namespace pathcount
