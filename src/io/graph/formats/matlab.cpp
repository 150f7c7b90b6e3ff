// MATLAB's level 5 files, which -v6, -v7 and SciPy's savemat write: after a header of 128 bytes,
// elements that each have a type and a length. An array is an element that holds further elements.
//
// matio reads only from a path, prints its faults, and takes memory outside any budget.
#include <zlib.h>

#include "io/graph/formats.hpp"
#include "io/graph/formats/arrays.hpp"
#include "io/limits.hpp"

namespace pathcount::io {
namespace {

class MatlabReader {
 public:
  explicit MatlabReader(GraphBuilder& graph)
      : graph_(graph), reader_(graph.reader()), stream_(*reader_.contents().bytes) {}

  GraphFile read() {
    std::array<char, 128> header{};
    read_exactly(stream_, header);
    big_endian_ = header[126] == 'M';
    while (!stream_.held().empty() || stream_.pull(Wait::forever)) read_variable();
    if (names_.empty()) {
      throw BadBytes("the MATLAB file has no real matrix; of a graph object G, save adjacency(G)");
    }
    const std::size_t chosen = reader_.parts().choose("matrix", names_, only_square());
    return read_stored_matrix(graph_, matrices_[chosen], 1);
  }

 private:
  enum Type : std::uint32_t { array_type = 14, compressed_type = 15 };
  enum Class : std::uint32_t { cell = 1, structure = 2, sparse = 5, last_dense = 15 };
  static constexpr std::uint32_t logical_flag = 0x200;
  static constexpr std::uint32_t complex_flag = 0x800;
  static constexpr std::size_t tag_bytes = 8;

  struct Element {
    std::uint32_t type = 0;
    std::string_view bytes;
  };

  [[noreturn]] static void fail_damaged() { throw BadBytes("the MATLAB file is damaged"); }

  [[nodiscard]] std::uint32_t word(std::string_view bytes, std::size_t index) const {
    if (bytes.size() < 4 * (index + 1)) fail_damaged();
    return static_cast<std::uint32_t>(
        NumberArray(bytes, NumberArray::Kind::unsigned_integer, 4, big_endian_).integer(index, ""));
  }

  Element take_element(std::string_view& rest) const {
    const std::uint32_t first = word(rest, 0);
    // Up to four bytes may stand inside the tag, whose first word then has their number too.
    const bool is_small = first >> 16 != 0;
    const std::size_t start = is_small ? 4 : tag_bytes;
    const std::size_t length = is_small ? first >> 16 : word(rest, 1);
    if (length > rest.size() - start) fail_damaged();
    const Element element{first & 0xFFFF, rest.substr(start, length)};
    rest.remove_prefix(std::min(rest.size(), (start + length + 7) / 8 * 8));
    return element;
  }

  [[nodiscard]] NumberArray numbers(Element element) const {
    // By type: int8, uint8, int16, uint16, int32, uint32, single, -, double, -, -, int64, uint64.
    constexpr std::array<std::size_t, 14> widths{0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};
    const std::uint32_t type = element.type;
    if (type >= widths.size() || widths[type] == 0) fail_damaged();
    const bool is_signed = type < 7 ? type % 2 == 1 : type == 12;
    return {element.bytes,
            type == 7 || type == 9 ? NumberArray::Kind::real
            : is_signed            ? NumberArray::Kind::signed_integer
                                   : NumberArray::Kind::unsigned_integer,
            widths[type], big_endian_};
  }

  void read_variable() {
    std::array<char, tag_bytes> tag{};
    read_exactly(stream_, tag);
    const std::uint32_t type = word({tag.data(), tag.size()}, 0);
    if (type != array_type && type != compressed_type) fail_damaged();
    Buffer<char> bytes = read_exactly(reader_, stream_, word({tag.data(), tag.size()}, 1));
    if (type == compressed_type) bytes = inflated(bytes);
    std::string_view array(bytes.data(), bytes.size());
    if (type == compressed_type) array = take_element(array).bytes;
    const std::size_t before = names_.size();
    find_matrices(array, "", 0);
    if (names_.size() != before) variables_.push_back(std::move(bytes));
  }

  /// The element inside, whose own tag tells its length.
  Buffer<char> inflated(const Buffer<char>& packed) {
    const auto unpack = [&](std::span<char> room) {
      uLongf size = room.size();
      const int code = uncompress(reinterpret_cast<Bytef*>(room.data()), &size,
                                  reinterpret_cast<const Bytef*>(packed.data()), packed.size());
      if (size != room.size()) fail_damaged();
      return code;
    };
    std::array<char, tag_bytes> tag{};
    unpack(tag);
    const std::size_t size = tag_bytes + word({tag.data(), tag.size()}, 1);
    check_unpacking_ratio("MATLAB", packed_bytes_ += packed.size(), unpacked_bytes_ += size);
    require_spare(static_cast<double>(size), concat(reader_.name(), ": an array"));
    Buffer<char> bytes(size);
    if (unpack({bytes.data(), size}) != Z_OK) fail_damaged();
    return bytes;
  }

  /// Only a variable has a name of its own. Arrays inside it are given their `name`.
  void find_matrices(std::string_view array, std::string name, std::size_t depth) {
    if (array.empty()) return;
    if (depth == limits::nesting) throw BadBytes(concat("arrays nest more than ", depth, " deep"));
    const std::uint32_t flags = word(take_element(array).bytes, 0);
    const std::uint32_t kind = flags & 0xFF;
    const bool is_numeric = kind >= sparse && kind <= last_dense && (flags & complex_flag) == 0;
    if (!is_numeric && kind != cell && kind != structure) return;
    const std::string_view sides = take_element(array).bytes;
    name += take_element(array).bytes.substr(0, 100);
    if (!is_numeric) return find_inner_matrices(array, name, kind == structure, depth);

    StoredMatrix matrix{.by_column = true, .shape = {word(sides, 0), word(sides, 1)}};
    if (sides.size() != 8 || (kind != sparse && std::min(matrix.shape[0], matrix.shape[1]) < 2))
      return;
    if (kind == sparse) {
      matrix.layout = StoredMatrix::Layout::compressed;
      matrix.places = numbers(take_element(array));
      matrix.lines = numbers(take_element(array));
    }
    const Element values = take_element(array);
    matrix.values = numbers(values);
    // MATLAB may call the entries of a logical sparse matrix doubles, though each is one byte.
    if (kind == sparse && (flags & logical_flag) != 0 &&
        matrix.values.size() < matrix.places.size()) {
      matrix.values = numbers({2, values.bytes});
    }
    share_.require(share_.bytes() + 2 * (sizeof matrix + sizeof(std::string)) + name.size(),
                   concat(reader_.name(), ": the list of matrices"));
    names_.push_back(std::move(name));
    matrices_.push_back(matrix);
  }

  void find_inner_matrices(std::string_view rest, const std::string& name, bool has_fields,
                           std::size_t depth) {
    const std::size_t field_width = has_fields ? word(take_element(rest).bytes, 0) : 1;
    const std::string_view fields = has_fields ? take_element(rest).bytes : " ";
    const std::size_t count = field_width == 0 ? 0 : fields.size() / field_width;
    for (std::size_t i = 0; count != 0 && !rest.empty(); ++i) {
      const std::string_view field =
          fields.substr(i % count * field_width, std::min<std::size_t>(field_width, 100));
      const std::string step = !has_fields
                                   ? concat("{", i + 1, "}")
                                   : concat(i < count ? "" : concat("(", i / count + 1, ")"), ".",
                                            field.substr(0, field.find('\0')));
      find_matrices(take_element(rest).bytes, name.substr(0, 200) + step, depth + 1);
    }
  }

  /// Features and coordinates often come with a graph, and are not square.
  [[nodiscard]] std::optional<std::size_t> only_square() const {
    const auto is_square = [](const StoredMatrix& matrix) {
      return matrix.shape[0] == matrix.shape[1];
    };
    if (std::ranges::count_if(matrices_, is_square) != 1) return std::nullopt;
    return std::ranges::find_if(matrices_, is_square) - matrices_.begin();
  }

  GraphBuilder& graph_;
  TextReader& reader_;
  Lookahead& stream_;
  bool big_endian_ = false;
  std::uint64_t packed_bytes_ = 0;
  std::uint64_t unpacked_bytes_ = 0;
  /// Those that the matrices are views of.
  std::vector<Buffer<char>> variables_;
  std::vector<std::string> names_;
  std::vector<StoredMatrix> matrices_;
  MemoryShare share_ = hold_memory();
};

}  // namespace

GraphFile read_matlab(GraphBuilder& graph) {
  return MatlabReader(graph).read();
}

}  // namespace pathcount::io
