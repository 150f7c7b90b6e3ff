#include <pathcount/array_input.hpp>
#include <pathcount/grid_input.hpp>

#include "io/numbers/number_table.hpp"

namespace pathcount {

std::vector<std::int64_t> read_cell_values(const Input& input, std::span<const Range> bounds,
                                           const ReadOptions& options) {
  if (bounds.empty()) throw InputError("a grid has at least one dimension");
  const auto width = static_cast<std::size_t>(bounds.back().size());
  if (bounds.size() == 1) {
    std::vector<std::int64_t> values = read_array(input, options);
    if (values.size() == width) return values;
    throw InputError(concat(input.name(), ": there are ", values.size(),
                            " starting values, but the grid has ", width, " cells"));
  }
  io::TextReader reader(input, options);
  reader.allow_long_lines();
  io::NumberTable table(reader, [&](std::span<const std::string> names) {
    return io::after_row_numbers(names, width);
  });
  const auto& columns = table.columns();
  std::vector<std::int64_t> values;
  std::size_t rows = 0;
  for (; table.next(io::Wait::forever); ++rows) {
    const std::size_t count = columns ? columns->size() : table.row().size();
    if (count != width) {
      reader.fail("this row has ", count, " values, but the grid's last side is ", width, " (see ",
                  reader.flag("columns"), ")");
    }
    reader.make_room(values, count);
    for (std::size_t i = 0; i < count; ++i) {
      values.push_back(reader.integer(table.row()[columns ? (*columns)[i] : i], "the value"));
    }
  }
  std::size_t wanted = 1;
  for (const Range side : bounds.first(bounds.size() - 1)) {
    if (__builtin_mul_overflow(wanted, side.size(), &wanted)) wanted = SIZE_MAX;
  }
  if (rows != wanted && width != 0) {
    reader.fail_at(0, concat("there are ", rows, " rows of starting values, but the grid has ",
                             wanted, " (see ", reader.flag("header"), ")"));
  }
  return values;
}

}  // namespace pathcount
