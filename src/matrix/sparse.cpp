// Sparse x dense: each nonzero on the left adds a row of the right to a row of the result.
//
// The right operand is packed, a slab of rows and two cache lines of columns at a time, into a
// panel of the narrowest lanes that are exact. The panel stays in cache and the sums stay in
// registers, so a nonzero costs two loads from cache for up to 64 multiply-adds.
#include <numeric>
#include <vector>

#include "matrix/entries.hpp"
#include "matrix/kernels.hpp"
#include "matrix/vector_kernels.hpp"

namespace pathcount::matrix {
namespace {

/// The nonzeros of a dense left operand.
class Compressed {
 public:
  explicit Compressed(ConstView dense) : starts_(dense.rows + 1) {
    with_width(dense.width, [&]<class Entry>(Entry) {
      const auto row = [&](std::size_t i) {
        return reinterpret_cast<const Entry*>(dense.at(i, 0));
      };
      for_each_line(dense.rows, dense.columns, [&](std::size_t i) {
        starts_[i + 1] = dense.columns - std::count(row(i), row(i) + dense.columns, 0);
      });
      std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
      indices_ = Buffer<std::uint32_t>(starts_.back());
      values_ = Buffer<std::byte>(starts_.back() * sizeof(Entry));
      for_each_line(dense.rows, dense.columns, [&](std::size_t i) {
        for (std::uint32_t j = 0, at = starts_[i]; j < dense.columns; ++j) {
          if (row(i)[j] == 0) continue;
          indices_[at] = j;
          reinterpret_cast<Entry*>(values_.data())[at++] = row(i)[j];
        }
      });
    });
    view_ = {dense.rows,
             0,
             static_cast<std::uint32_t>(dense.columns),
             starts_.data(),
             indices_.data(),
             values_.data(),
             dense.width};
  }

  [[nodiscard]] const SparseView& view() const { return view_; }

 private:
  std::vector<std::uint32_t> starts_;
  Buffer<std::uint32_t> indices_;
  Buffer<std::byte> values_;
  SparseView view_;
};

/// Entry (s, line) is the position at which the line enters slab s.
Matrix<std::uint32_t> slab_cuts(const SparseView& view, std::size_t slab_rows) {
  Matrix<std::uint32_t> cuts(pieces(view.length, slab_rows) + 1, view.lines);
  for_each_line(view.lines, 16 * cuts.rows(), [&](std::size_t line) {
    for (std::size_t slab = 0; slab < cuts.rows(); ++slab) {
      cuts(slab, line) =
          position_of(view, line, std::min<std::size_t>(slab * slab_rows, view.length));
    }
  });
  return cuts;
}

template <class Lane>
class PanelProduct {
 public:
  static constexpr std::size_t lanes = panel_bytes / sizeof(Lane);

  PanelProduct(const Shape& shape, const SparseView& left, const Operand& right, View result)
      : left_(left),
        right_(right),
        result_(result),
        slab_rows_(pieces(shape.inner, pieces(shape.inner, sparse_slab_rows))),
        left_cuts_(slab_cuts(left, slab_rows_)),
        sum_rows_(row_sum_kernel(sizeof(Lane), !shape.left_is_unit)) {
    if (const auto* sparse = std::get_if<SparseView>(&right)) {
      right_cuts_ = slab_cuts(*sparse, slab_rows_);
    }
  }

  void compute(const Tile& tile) const {
    // From the heap, which hands the same memory to the next tile: a Buffer would be mapped afresh.
    struct alignas(64) PanelRow {
      Lane entries[lanes];
    };
    const std::unique_ptr<PanelRow[]> rows(new PanelRow[slab_rows_]);
    auto* panel = reinterpret_cast<Lane*>(rows.get());
    PanelRow sums;
    for (std::size_t slab = 0; slab + 1 < left_cuts_.rows(); ++slab) {
      pack(slab, tile, panel);
      const std::uint32_t *begins = left_cuts_.row(slab), *ends = left_cuts_.row(slab + 1);
      for (std::size_t i = tile.row, end = tile.row + tile.rows; i < end; ++i) {
        if (i + 4 < end && begins[i + 4] != ends[i + 4]) prefetch_result(i + 4, tile);
        if (begins[i] == ends[i]) continue;
        sum_rows_(left_, begins[i], ends[i], panel, left_.first + slab * slab_rows_, sums.entries);
        add_entries(sums.entries, tile.columns, result_, i, tile.column);
      }
    }
  }

 private:
  static void prefetch(const std::byte* begin, std::size_t bytes) {
    for (std::size_t offset = 0; offset < bytes + 63; offset += 64) {
      __builtin_prefetch(begin + std::min(offset, bytes - 1));
    }
  }

  void prefetch_result(std::size_t row, const Tile& tile) const {
    prefetch(result_.at(row, tile.column), tile.columns * result_.width);
  }

  void pack(std::size_t slab, const Tile& tile, Lane* panel) const {
    const std::size_t first = slab * slab_rows_;
    const std::size_t rows = std::min<std::size_t>(slab_rows_, left_.length - first);
    const auto* dense = std::get_if<ConstView>(&right_);
    if (dense == nullptr || tile.columns < lanes) std::fill_n(panel, rows * lanes, 0);
    if (dense != nullptr) {
      for (std::size_t k = 0; k < rows; ++k) {
        if (k + 8 < rows)
          prefetch(dense->at(first + k + 8, tile.column), tile.columns * dense->width);
        read_entries(*dense, first + k, tile.column, tile.columns, panel + k * lanes);
      }
      return;
    }
    const auto& sparse = std::get<SparseView>(right_);
    for (std::size_t lane = 0; lane < tile.columns; ++lane) {
      const std::size_t end = right_cuts_(slab + 1, tile.column + lane);
      for (std::size_t at = right_cuts_(slab, tile.column + lane); at < end; ++at) {
        panel[(sparse.indices[at] - sparse.first - first) * lanes + lane] +=
            value_as<Lane>(sparse, at);
      }
    }
  }

  const SparseView& left_;
  const Operand& right_;
  View result_;
  std::size_t slab_rows_;
  Matrix<std::uint32_t> left_cuts_;
  Matrix<std::uint32_t> right_cuts_;
  RowSum sum_rows_;
};

template <class Lane>
void add_by_panels(const ProductPlan& plan, const SparseView& left, const Operand& right,
                   View result, Progress& progress) {
  const PanelProduct<Lane> product(plan.shape, left, right, result);
  for_each_tile(plan, plan.shape.rows, product.lanes, progress,
                [&](const Tile& tile) { product.compute(tile); });
}

}  // namespace

void add_sparse_product(const ProductPlan& plan, const Operand& left, const Operand& right,
                        View result, Progress& progress) {
  const auto add = plan.number == Number::int16   ? add_by_panels<std::uint16_t>
                   : plan.number == Number::int32 ? add_by_panels<std::uint32_t>
                   : plan.number == Number::int64 ? add_by_panels<std::uint64_t>
                                                  : add_by_panels<UInt128>;
  if (const auto* dense = std::get_if<ConstView>(&left)) {
    add(plan, Compressed(*dense).view(), right, result, progress);
  } else {
    add(plan, std::get<SparseView>(left), right, result, progress);
  }
}

}  // namespace pathcount::matrix
