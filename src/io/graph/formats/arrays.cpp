#include "io/graph/formats/arrays.hpp"

#include <bit>
#include <charconv>
#include <cmath>
#include <cstring>

#include "io/graph/formats/matrix_sides.hpp"

namespace pathcount::io {
namespace {

constexpr std::size_t entries_between_stops = std::size_t{1} << 16;

/// Whether a dense array lists edges, in two or three columns or in two rows. If so, returns the
/// axis along which they run.
std::optional<std::size_t> axis_of_edges(const GraphBuilder& graph, const StoredMatrix& matrix) {
  const auto [rows, columns] = matrix.shape;
  const GraphFormat asked = graph.options().format;
  const bool is_dense = matrix.layout == StoredMatrix::Layout::dense;
  const bool is_narrow = is_dense && (rows == 2 || columns == 2 || columns == 3);
  const std::size_t axis = rows == 2 && columns != 2 ? 1 : 0;
  if (asked == GraphFormat::edge_list) {
    if (!is_narrow) throw BadBytes("the array is not a list of edges (see --format)");
    return axis;
  }
  if (asked == GraphFormat::matrix || !is_narrow || rows == columns) return std::nullopt;
  bool has_ids = false;
  for (std::size_t i = 0; i < rows * columns && !has_ids; ++i) {
    has_ids =
        matrix.values.integer(i, "in what may be a list of edges (see --format), the entry") > 1;
  }
  if (!has_ids) return std::nullopt;
  if (columns == 3 && rows != 2) {
    throw BadBytes(
        "an array of three columns may be a matrix, or edges with weights: pass --format matrix or "
        "--format edgelist");
  }
  graph.reader().note_at(0, concat("the array of ", rows, " by ", columns,
                                   " is read as a list of edges (see --format)"));
  return axis;
}

GraphFile read_edge_array(GraphBuilder& graph, const StoredMatrix& matrix, std::size_t axis) {
  const auto at = [&](std::size_t edge, std::size_t field) {
    const std::size_t row = axis == 0 ? edge : field;
    const std::size_t column = axis == 0 ? field : edge;
    return matrix.by_column ? column * matrix.shape[0] + row : row * matrix.shape[1] + column;
  };
  const auto key = [&](std::size_t edge, std::size_t end) {
    const std::int64_t id = matrix.values.integer(at(edge, end), "the vertex");
    return id >= 0 && id < plain_number_limit ? static_cast<Vertex>(id)
                                              : graph.key(concat(id), end);
  };
  const bool has_weights = graph.is_weighted() && matrix.shape[1 - axis] == 3;
  for (std::size_t edge = 0; edge < matrix.shape[axis]; ++edge) {
    if (edge % entries_between_stops == 0) check_stop(graph.reader().options().run);
    const Vertex u = key(edge, 0);
    graph.add({u, key(edge, 1)},
              has_weights ? matrix.values.integer(at(edge, 2), "the weight") : 1);
  }
  return graph.finish();
}

/// Calls visit(entry, line, place) for each entry that is stored.
template <class Visit>
void for_each_entry(const StoredMatrix& matrix, const Visit& visit) {
  const std::uint64_t lines = matrix.shape[matrix.by_column];
  const std::uint64_t length = matrix.shape[!matrix.by_column];
  if (matrix.layout == StoredMatrix::Layout::dense) {
    for (std::size_t i = 0; i < lines * length; ++i) visit(i, i / length, i % length);
    return;
  }
  const std::size_t stored = std::min(matrix.values.size(), matrix.places.size());
  const auto place = [&](std::size_t i) { return matrix.places.below(length, i, "the index"); };
  if (matrix.layout == StoredMatrix::Layout::coordinates) {
    if (matrix.lines.size() != stored || matrix.values.size() != matrix.places.size()) {
      throw BadBytes("the sparse matrix's arrays differ in length");
    }
    for (std::size_t i = 0; i < stored; ++i)
      visit(i, matrix.lines.below(lines, i, "the index"), place(i));
    return;
  }
  if (matrix.lines.size() != lines + 1 || !matrix.lines.is_zero(0)) {
    throw BadBytes("the sparse matrix's offsets do not fit its shape");
  }
  for (std::size_t line = 0, i = 0; line < lines; ++line) {
    const std::size_t end = matrix.lines.below(stored + 1, line + 1, "the offset");
    if (end < i) throw BadBytes("the sparse matrix's offsets do not rise");
    for (; i < end; ++i) visit(i, line, place(i));
  }
}

}  // namespace

NumberArray::NumberArray(std::string_view bytes, Kind kind, std::size_t width, bool big_endian)
    : bytes_(bytes), kind_(kind), width_(width), big_endian_(big_endian) {
  if (!std::has_single_bit(width) || width > 8 || (kind == Kind::real && width < 4)) {
    throw BadBytes("the array's type of number is not supported");
  }
}

std::uint64_t NumberArray::bits(std::size_t index) const {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < width_; ++i) {
    const char byte = bytes_[index * width_ + (big_endian_ ? i : width_ - 1 - i)];
    value = value << 8 | static_cast<unsigned char>(byte);
  }
  return value;
}

bool NumberArray::is_zero(std::size_t index) const {
  // A real zero may have a sign.
  return bits(index) << (kind_ == Kind::real ? 65 - 8 * width_ : 0) == 0;
}

std::int64_t NumberArray::integer(std::size_t index, std::string_view what) const {
  const std::uint64_t value = bits(index);
  if (kind_ == Kind::signed_integer) {
    const std::size_t unused = 64 - 8 * width_;
    return static_cast<std::int64_t>(value << unused) >> unused;
  }
  if (kind_ == Kind::unsigned_integer) {
    if (value > INT64_MAX) throw BadBytes(concat(what, " ", value, " does not fit in 64 bits"));
    return static_cast<std::int64_t>(value);
  }
  const double real = width_ == 8 ? std::bit_cast<double>(value)
                                  : std::bit_cast<float>(static_cast<std::uint32_t>(value));
  if (real == std::trunc(real) && std::abs(real) < 0x1p63) return static_cast<std::int64_t>(real);
  std::array<char, 32> text{};
  std::to_chars(text.begin(), text.end() - 1, real);
  throw BadBytes(concat(what, " ", text.data(), " is not a whole number of 64 bits"));
}

std::uint64_t NumberArray::below(std::uint64_t end, std::size_t index,
                                 std::string_view what) const {
  const std::int64_t value = integer(index, what);
  if (value >= 0 && static_cast<std::uint64_t>(value) < end) return value;
  throw BadBytes(concat(what, " ", value, " is out of range"));
}

GraphFile read_stored_matrix(GraphBuilder& graph, const StoredMatrix& matrix, Vertex first) {
  const auto [rows, columns] = matrix.shape;
  const bool is_dense = matrix.layout == StoredMatrix::Layout::dense;
  if (is_dense && columns != 0 && rows > matrix.values.size() / columns) {
    throw BadBytes("the array has fewer entries than its shape needs");
  }
  if (const auto axis = axis_of_edges(graph, matrix)) return read_edge_array(graph, matrix, *axis);

  graph.declare(std::max(rows, columns));
  std::size_t zeros = 0;
  for_each_entry(matrix, [&](std::size_t entry, std::uint64_t line, std::uint64_t place) {
    if (entry % entries_between_stops == 0) check_stop(graph.reader().options().run);
    if (matrix.values.is_zero(entry)) {
      zeros += !is_dense;
      return;
    }
    const auto u = static_cast<Vertex>(first + (matrix.by_column ? place : line));
    const auto v = static_cast<Vertex>(first + (matrix.by_column ? line : place));
    graph.add({u, v}, graph.is_weighted() ? matrix.values.integer(entry, "the weight") : 1);
  });
  note_stored_zeros(graph.reader(), zeros);
  return finish_matrix(graph, {.sizes = matrix.shape, .first = first});
}

void read_exactly(ByteStream& stream, std::span<char> room) {
  while (!room.empty()) {
    const std::size_t count = stream.read(room, Wait::forever);
    if (count == 0) throw BadBytes("the file is cut short");
    room = room.subspan(count);
  }
}

Buffer<char> read_exactly(const TextReader& reader, ByteStream& stream, std::uint64_t bytes) {
  require_spare(static_cast<double>(bytes), concat(reader.name(), ": an array"));
  Buffer<char> buffer(bytes);
  constexpr std::size_t step = std::size_t{1} << 22;
  for (std::size_t at = 0; at < bytes; at += step) {
    check_stop(reader.options().run);
    read_exactly(stream, {buffer.data() + at, std::min(step, bytes - at)});
  }
  return buffer;
}

}  // namespace pathcount::io
