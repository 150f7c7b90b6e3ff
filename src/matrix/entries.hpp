// Moving entries between views and the types that kernels compute in.
#pragma once

#include <algorithm>
#include <type_traits>

#include "base/parallel.hpp"
#include "matrix/matrix.hpp"

namespace pathcount::matrix {

template <std::size_t bytes>
using Signed =
    std::conditional_t<bytes == 2, std::int16_t,
                       std::conditional_t<bytes == 4, std::int32_t,
                                          std::conditional_t<bytes == 8, std::int64_t, Int128>>>;

template <std::size_t bytes>
using Unsigned = std::conditional_t<bytes == 4, std::uint32_t,
                                    std::conditional_t<bytes == 8, std::uint64_t, UInt128>>;

/// Calls use(a zero of the signed type that is `width` bytes wide).
template <class Use>
decltype(auto) with_width(std::size_t width, const Use& use) {
  if (width == 4) return use(std::int32_t{});
  if (width == 8) return use(std::int64_t{});
  return use(Int128{});
}

template <class T>
[[nodiscard]] T entry_as(const void* entries, std::size_t width, std::size_t index) {
  return with_width(width, [&]<class Entry>(Entry) {
    return static_cast<T>(static_cast<const Entry*>(entries)[index]);
  });
}

template <class T>
[[nodiscard]] T value_as(const SparseView& view, std::size_t position) {
  return view.values == nullptr ? T{1} : entry_as<T>(view.values, view.width, position);
}

[[nodiscard]] inline ConstView read_only(View view) {
  return {view.data, view.rows, view.columns, view.stride, view.width};
}

/// Converts `count` entries of a row, from `column` on.
template <class T>
void read_entries(ConstView view, std::size_t row, std::size_t column, std::size_t count, T* out) {
  with_width(view.width, [&]<class Entry>(Entry) {
    const auto* entries = reinterpret_cast<const Entry*>(view.at(row, column));
    for (std::size_t j = 0; j < count; ++j) out[j] = static_cast<T>(entries[j]);
  });
}

/// Adds a kernel's sums to part of a row. Each is taken as the signed integer of its own width.
template <class T>
void add_entries(const T* sums, std::size_t count, View view, std::size_t row, std::size_t column) {
  with_width(view.width, [&]<class Entry>(Entry) {
    using Ring = Unsigned<sizeof(Entry)>;
    auto* entries = reinterpret_cast<Ring*>(view.at(row, column));
    for (std::size_t j = 0; j < count; ++j) {
      entries[j] += static_cast<Ring>(static_cast<Signed<sizeof(T)>>(sums[j]));
    }
  });
}

/// The first position of a line whose index, counted from view.first, is at least `index`.
[[nodiscard]] inline std::uint32_t position_of(const SparseView& view, std::size_t line,
                                               std::size_t index) {
  return static_cast<std::uint32_t>(std::lower_bound(view.indices + view.starts[line],
                                                     view.indices + view.starts[line + 1],
                                                     view.first + index) -
                                    view.indices);
}

/// Calls visit(index, position) for each entry that the view shows of a line.
template <class Visit>
void for_each_entry(const SparseView& view, std::size_t line, const Visit& visit) {
  const std::uint32_t end = position_of(view, line, view.length);
  for (std::uint32_t at = position_of(view, line, 0); at < end; ++at) {
    visit(view.indices[at] - view.first, at);
  }
}

/// A parallel loop over `count` lines, each of which takes a light pass over `length` entries.
template <class Body>
void for_each_line(std::size_t count, std::size_t length, const Body& body) {
  constexpr std::size_t entries_a_task = std::size_t{1} << 16;
  parallel_for(count, entries_a_task / (length + 1) + 1, [&](std::size_t begin, std::size_t end) {
    for (std::size_t line = begin; line < end; ++line) body(line);
  });
}

enum class Side { left, right };

/// A dense copy of an operand.
template <class T>
[[nodiscard]] Matrix<T> expand(const Operand& operand, Side side) {
  if (const auto* dense = std::get_if<ConstView>(&operand)) {
    Matrix<T> copy(dense->rows, dense->columns);
    for_each_line(dense->rows, dense->columns,
                  [&](std::size_t i) { read_entries(*dense, i, 0, dense->columns, copy.row(i)); });
    return copy;
  }
  const auto& sparse = std::get<SparseView>(operand);
  const bool by_rows = side == Side::left;
  Matrix<T> copy(by_rows ? sparse.lines : sparse.length, by_rows ? sparse.length : sparse.lines);
  for_each_line(sparse.lines, sparse.length, [&](std::size_t line) {
    for_each_entry(sparse, line, [&](std::size_t index, std::size_t at) {
      (by_rows ? copy(line, index) : copy(index, line)) += value_as<T>(sparse, at);
    });
  });
  return copy;
}

}  // namespace pathcount::matrix
