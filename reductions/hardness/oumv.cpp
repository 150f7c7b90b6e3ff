// Most variants mask: they push every row with u[i] = 0 and every column with v[j] = 0 to a value
// that the matrix's zeros have passed already, and then ask whether any cell was left behind. Adds
// can be undone and sets redone, but chmin and chmax cannot, so round t uses -t or t. On a grid
// that lasts m rounds, until the zeros' value is reached; then a new grid is set up.
//
// On a grid, a set would wipe out the zeros. So each column is spread over m columns that hold 1 to
// m, and each round uses up the highest one left.
#include <algorithm>

#include "arrays/instance.hpp"
#include "base/run.hpp"
#include "hardness/mixes.hpp"

namespace pathcount::reductions {

class OuMv::State {
 public:
  State(BitVectors matrix, GridMix mix, bool on_points, const HardnessOptions& options)
      : matrix_(std::move(matrix)),
        size_(arrays::length(matrix_)),
        mix_(mix),
        on_points_(on_points),
        options_(hardness::grid_options(mix, options)),
        update_(options_.updates.front()),
        by_sum_(options_.queries.front() == Query::sum) {
    for (const Bits& row : matrix_) {
      check_length(row, "a row of the matrix");
      ones_in_row_.push_back(std::count(row.begin(), row.end(), true));
      ones_ += ones_in_row_.back();
    }
    grid_ = set_up();
  }

  bool multiply(const std::vector<bool>& u, const std::vector<bool>& v) {
    check_length(u, "u");
    check_length(v, "v");
    // An error in mid-round leaves no grid, so the next round starts afresh.
    std::unique_ptr<Grid> grid = std::move(grid_);
    if (!grid) grid = set_up();
    ++round_;
    const bool answer = play(*grid, u, v);
    if (on_points_ || update_ == Update::add || round_ < size_) grid_ = std::move(grid);
    return answer;
  }

 private:
  using Bits = std::vector<bool>;

  void check_length(const Bits& bits, const char* name) const {
    if (arrays::length(bits) == size_) return;
    throw InputError(concat(name, " has ", bits.size(), " entries, not ", size_));
  }

  [[nodiscard]] Grid::Box whole() const { return {{0, size_}, {0, size_}}; }
  [[nodiscard]] Grid::Box row(std::int64_t i) const { return {{i, i + 1}, {0, size_}}; }
  [[nodiscard]] Grid::Box column(std::int64_t j) const { return {{0, size_}, {j, j + 1}}; }
  [[nodiscard]] bool is_spread() const { return !on_points_ && update_ == Update::set; }

  template <class Visit>
  void for_each_cell(bool value, const Visit& visit) const {
    for (std::int64_t i = 0; i < size_; ++i) {
      for (std::int64_t j = 0; j < size_; ++j) {
        if (matrix_[i][j] == value) visit(i, j);
      }
    }
  }

  /// The constant that masks in `round`.
  [[nodiscard]] std::int64_t mask_value(std::int64_t round) const {
    return update_ == Update::chmax ? round : update_ == Update::chmin ? -round : -1;
  }

  std::unique_ptr<Grid> set_up() {
    round_ = 0;
    if (on_points_) {
      std::vector<std::int64_t> points;
      for_each_cell(true, [&](std::int64_t i, std::int64_t j) {
        points.insert(points.end(), {i, j});
      });
      return std::make_unique<Grid>(Grid::on_points(2, points, options_));
    }
    const std::int64_t spread = is_spread() ? size_ : 1;
    auto grid = std::make_unique<Grid>(std::vector{size_, size_ * spread}, options_);
    if (is_spread()) {
      for (std::int64_t x = 0; x < size_ * size_; ++x) grid->set(column(x), x % size_ + 1);
    }
    for_each_cell(false, [&](std::int64_t i, std::int64_t j) {
      grid->update(update_, {{i, i + 1}, {j * spread, (j + 1) * spread}},
                   is_spread() ? 0 : mask_value(size_));
    });
    return grid;
  }

  bool play(Grid& grid, const Bits& u, const Bits& v) const {
    if (is_spread()) return play_spread(grid, u, v);
    if (mix_ == GridMix::add_sum || mix_ == GridMix::chmax_max) return play_marking(grid, u, v);
    return play_masking(grid, u, v);
  }

  bool play_masking(Grid& grid, const Bits& u, const Bits& v) const {
    const auto mask = [&](std::int64_t constant) {
      for (std::int64_t i = 0; i < size_; ++i) {
        if (!u[i]) grid.update(update_, row(i), constant);
        if (!v[i]) grid.update(update_, column(i), constant);
      }
    };
    const std::int64_t masked = mask_value(round_);
    mask(masked);
    const Int128 zeros = on_points_ ? 0 : size_ * size_ - ones_;
    const bool answer =
        by_sum_ ? grid.sum(whole()) != Int128{ones_} * masked + zeros * mask_value(size_)
                : grid.max(whole()) > masked;
    if (update_ == Update::add) {
      mask(1);
    } else if (update_ == Update::set) {
      grid.set(whole(), 0);
    } else if (!on_points_) {
      grid.update(update_, whole(), masked);
    }
    return answer;
  }

  /// Marks the points in the rows of u, and looks for a mark in each column of v.
  bool play_marking(Grid& grid, const Bits& u, const Bits& v) const {
    const auto mark = [&](std::int64_t constant) {
      for (std::int64_t i = 0; i < size_; ++i) {
        if (u[i]) grid.update(update_, row(i), constant);
      }
    };
    mark(by_sum_ ? 1 : round_);
    bool answer = false;
    for (std::int64_t j = 0; j < size_ && !answer; ++j) {
      answer = v[j] && (by_sum_ ? grid.sum(column(j)) != 0 : grid.max(column(j)) == round_);
    }
    if (by_sum_) mark(-1);
    return answer;
  }

  bool play_spread(Grid& grid, const Bits& u, const Bits& v) const {
    const std::int64_t highest = size_ - round_ + 1;
    const auto clear_highest = [&](bool where) {
      for (std::int64_t j = 0; j < size_; ++j) {
        if (v[j] == where) grid.set(column(j * size_ + highest - 1), 0);
      }
    };
    clear_highest(false);
    bool answer = false;
    for (std::int64_t i = 0; i < size_ && !answer; ++i) {
      const Grid::Box cells = hardness::slice(grid, 0, i);
      const Int128 lower_columns = Int128{ones_in_row_[i]} * highest * (highest - 1) / 2;
      answer = u[i] && (by_sum_ ? grid.sum(cells) > lower_columns : grid.max(cells) == highest);
    }
    clear_highest(true);
    return answer;
  }

  BitVectors matrix_;
  std::int64_t size_;
  GridMix mix_;
  bool on_points_;
  GridOptions options_;
  Update update_;
  bool by_sum_;
  std::vector<std::int64_t> ones_in_row_;
  std::int64_t ones_ = 0;
  std::unique_ptr<Grid> grid_;
  std::int64_t round_ = 0;
};

OuMv OuMv::on_grid(BitVectors matrix, GridMix mix, const HardnessOptions& options) {
  hardness::require_mix(mix,
                        {GridMix::add_max, GridMix::chmin_max, GridMix::chmin_sum,
                         GridMix::chmax_sum, GridMix::set_max, GridMix::set_sum},
                        "OuMv on a grid");
  return OuMv(std::make_unique<State>(std::move(matrix), mix, false, options));
}

OuMv OuMv::on_points(BitVectors matrix, GridMix mix, const HardnessOptions& options) {
  hardness::require_mix(mix,
                        {GridMix::add_sum, GridMix::chmax_max, GridMix::set_max, GridMix::set_sum,
                         GridMix::add_max, GridMix::chmin_max, GridMix::chmax_sum},
                        "OuMv on points");
  return OuMv(std::make_unique<State>(std::move(matrix), mix, true, options));
}

OuMv::OuMv(std::unique_ptr<State> state) : state_(std::move(state)) {}
OuMv::OuMv(OuMv&& other) noexcept = default;
OuMv& OuMv::operator=(OuMv&& other) noexcept = default;
OuMv::~OuMv() = default;

bool OuMv::multiply(const std::vector<bool>& u, const std::vector<bool>& v) {
  return state_->multiply(u, v);
}

}  // namespace pathcount::reductions
