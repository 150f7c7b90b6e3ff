#include <pathcount/grid_input.hpp>

#include "io/limits.hpp"
#include "io/text/batch.hpp"
#include "io/text/rows.hpp"

namespace pathcount {
namespace io {
namespace {

using OperationKind = std::variant<Update, Query>;

std::optional<OperationKind> operation_named(std::string_view word) {
  static constexpr std::array<std::pair<std::string_view, OperationKind>, 7> kinds{
      {{"add", Update::add},
       {"set", Update::set},
       {"chmin", Update::chmin},
       {"chmax", Update::chmax},
       {"sum", Query::sum},
       {"max", Query::max},
       {"min", Query::min}}};
  for (const auto& [name, kind] : kinds) {
    if (is_keyword(word, {name})) return kind;
  }
  return std::nullopt;
}

/// A sheet may have empty columns at its left.
std::span<const std::string_view> from_first_cell(const Row& row) {
  std::span<const std::string_view> fields = row.fields();
  while (fields.front().empty()) fields = fields.subspan(1);
  return fields;
}

}  // namespace
}  // namespace io

class ScriptReader::State {
 public:
  State(const Input& input, const ReadOptions& options) : reader_(input, options) {
    std::ignore = io::stated_dialect(reader_);
    for (const std::string_view side : find_grid_row().subspan(1)) {
      sides.push_back(static_cast<std::int64_t>(reader_.natural(side, "the side")));
    }
    grid_place = reader_.place(reader_.line_number());
  }

  std::span<const GridOperation> next_batch() {
    const std::size_t bytes_each = sizeof(GridOperation) + (sides.size() + 2) * sizeof(Range);
    return batch_.refill(bytes_each, [&](io::Wait wait) {
      if (!row_.read(reader_, std::nullopt, wait)) return false;
      const auto fields = io::from_first_cell(row_);
      if (std::exchange(may_have_header_, false) &&
          io::is_keyword(fields[0], {"op", "operation", "command", "kind", "type"})) {
        reader_.note_at(reader_.line_number(),
                        concat(io::in_quotes(row_.text()), " is taken as a header"));
        return true;
      }
      batch_.add(parse(fields), reader_.line_number());
      return true;
    });
  }

  [[nodiscard]] const io::Batch<GridOperation>& batch() const { return batch_; }

  std::vector<std::int64_t> sides;
  std::string grid_place;

 private:
  /// Passes over any title and header.
  std::span<const std::string_view> find_grid_row() {
    std::size_t first_line = 0;
    std::string first_text = "nothing";
    for (std::size_t rows = 0; rows <= io::limits::title_rows; ++rows) {
      // The writer of a bad first row may be awaiting an answer.
      if (!row_.read(reader_, std::nullopt, rows == 0 ? io::Wait::forever : io::Wait::briefly))
        break;
      const auto fields = io::from_first_cell(row_);
      const bool has_numbers = fields.size() > 1 && io::is_number(fields[1]);
      if (has_numbers && io::is_keyword(fields[0], {"grid"})) {
        if (rows != 0) reader_.note_at(first_line, concat("passed over the title ", first_text));
        return fields;
      }
      if (rows == 0) first_line = reader_.line_number(), first_text = io::in_quotes(row_.text());
      if (has_numbers && io::operation_named(fields[0])) break;
    }
    reader_.fail_at(first_line, concat("a script starts with the grid's sides, such as ",
                                       "\"grid 100 100\", but this has ", first_text));
  }

  [[nodiscard]] GridOperation parse(std::span<const std::string_view> fields) const {
    const auto kind = io::operation_named(fields[0]);
    if (!kind) {
      reader_.fail(io::in_quotes(fields[0]), " is no operation: there are add, set, chmin, chmax, ",
                   "sum, max and min");
    }
    const bool is_update = std::holds_alternative<Update>(*kind);
    const std::size_t numbers = 2 * sides.size() + is_update;
    if (fields.size() != 1 + numbers) {
      reader_.fail(fields[0], " takes ", numbers, " numbers, \"lo hi\" for each dimension",
                   is_update ? " and a constant" : "", ", but has ", fields.size() - 1);
    }
    GridOperation operation{*kind, std::vector<Range>(sides.size())};
    for (std::size_t axis = 0; axis < sides.size(); ++axis) {
      const std::int64_t lo = reader_.integer(fields[1 + 2 * axis], "the coordinate");
      const std::int64_t hi = reader_.integer(fields[2 + 2 * axis], "the coordinate");
      if (lo > hi) reader_.fail("the range ", lo, " ", hi, " is reversed");
      if (lo < 0 || hi > sides[axis]) {
        reader_.fail("the range ", lo, " ", hi, " is outside the grid, whose side is ",
                     sides[axis]);
      }
      operation.box[axis] = {lo, hi};
    }
    if (is_update) operation.constant = reader_.integer(fields.back(), "the constant");
    return operation;
  }

  io::TextReader reader_;
  io::Row row_;
  bool may_have_header_ = true;
  io::Batch<GridOperation> batch_{reader_};
};

ScriptReader::ScriptReader(const Input& input, const ReadOptions& options)
    : state_(std::make_unique<State>(input, options)) {}
ScriptReader::ScriptReader(ScriptReader&&) noexcept = default;
ScriptReader& ScriptReader::operator=(ScriptReader&&) noexcept = default;
ScriptReader::~ScriptReader() = default;

const std::vector<std::int64_t>& ScriptReader::sides() const {
  return state_->sides;
}

std::span<const GridOperation> ScriptReader::next_batch() {
  return state_->next_batch();
}

bool ScriptReader::at_end() const {
  return state_->batch().is_last();
}

std::string ScriptReader::place(std::size_t index) const {
  return state_->batch().place(index);
}

std::string ScriptReader::place() const {
  return state_->grid_place;
}

}  // namespace pathcount
