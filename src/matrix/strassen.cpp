// Strassen-Winograd: seven half-size products instead of eight.
//
// The block sums are taken in the result's integer type, where wrapping is harmless. Only the
// products at the bottom use the plan's number type, which was chosen for their grown entries.
#include <array>
#include <cmath>

#include "matrix/entries.hpp"
#include "matrix/kernels.hpp"

namespace pathcount::matrix {
namespace {

template <class Ring>
class Strassen {
 public:
  Strassen(const ProductPlan& plan, Progress& progress) : plan_(plan), progress_(progress) {}

  /// c += a b
  void add(ConstView a, ConstView b, View c, unsigned levels) const {
    if (levels == 0) return add_directly(a, b, c);
    const std::size_t rows = a.rows & ~1UL, inner = a.columns & ~1UL, columns = b.columns & ~1UL;
    add_even(a.block(0, 0, rows, inner), b.block(0, 0, inner, columns),
             c.block(0, 0, rows, columns), levels - 1);
    if (inner < a.columns) {
      add_directly(a.block(0, inner, rows, 1), b.block(inner, 0, 1, columns),
                   c.block(0, 0, rows, columns));
    }
    if (columns < b.columns) {
      add_directly(a.block(0, 0, rows, a.columns), b.block(0, columns, b.rows, 1),
                   c.block(0, columns, rows, 1));
    }
    if (rows < a.rows) {
      add_directly(a.block(rows, 0, 1, a.columns), b, c.block(rows, 0, 1, c.columns));
    }
  }

 private:
  enum class Sign { plus, minus };

  template <class Byte>
  static std::array<BasicView<Byte>, 4> quarters(BasicView<Byte> view) {
    const std::size_t rows = view.rows / 2, columns = view.columns / 2;
    return {view.block(0, 0, rows, columns), view.block(0, columns, rows, columns),
            view.block(rows, 0, rows, columns), view.block(rows, columns, rows, columns)};
  }

  static void combine(View out, ConstView x, Sign sign, ConstView y) {
    for_each_line(out.rows, out.columns, [&](std::size_t i) {
      auto* to = reinterpret_cast<Ring*>(out.at(i, 0));
      const auto* first = reinterpret_cast<const Ring*>(x.at(i, 0));
      const auto* second = reinterpret_cast<const Ring*>(y.at(i, 0));
      for (std::size_t j = 0, columns = out.columns; j < columns; ++j) {
        to[j] = sign == Sign::plus ? first[j] + second[j] : first[j] - second[j];
      }
    });
  }

  void add_even(ConstView a, ConstView b, View c, unsigned levels) const {
    const auto [a11, a12, a21, a22] = quarters(a);
    const auto [b11, b12, b21, b22] = quarters(b);
    const auto [c11, c12, c21, c22] = quarters(c);
    Matrix<Ring> s(a11.rows, a11.columns), t(b11.rows, b11.columns), u(c11.rows, c11.columns);
    const auto add_u_to = [&](View to) { combine(to, read_only(to), Sign::plus, u.view()); };

    combine(s.writable(), a21, Sign::plus, a22);
    combine(t.writable(), b12, Sign::minus, b11);
    add(s.view(), t.view(), u.writable(), levels);
    add_u_to(c12);
    add_u_to(c22);

    combine(u.writable(), u.view(), Sign::minus, u.view());
    add(a11, b11, u.writable(), levels);
    add_u_to(c11);
    add(a12, b21, c11, levels);

    combine(s.writable(), s.view(), Sign::minus, a11);
    combine(t.writable(), b22, Sign::minus, t.view());
    add(s.view(), t.view(), u.writable(), levels);
    add_u_to(c12);

    combine(s.writable(), a12, Sign::minus, s.view());
    combine(t.writable(), b21, Sign::minus, t.view());
    add(s.view(), b22, c12, levels);
    add(a22, t.view(), c21, levels);

    combine(s.writable(), a11, Sign::minus, a21);
    combine(t.writable(), b22, Sign::minus, b12);
    add(s.view(), t.view(), u.writable(), levels);
    add_u_to(c21);
    add_u_to(c22);
  }

  void add_directly(ConstView a, ConstView b, View c) const {
    const auto volume = [](const Shape& shape) {
      return static_cast<double>(shape.rows * shape.inner) * static_cast<double>(shape.columns);
    };
    ProductPlan leaf{{.rows = a.rows, .inner = a.columns, .columns = b.columns}};
    leaf.number = plan_.number;
    leaf.nanoseconds = plan_.nanoseconds * volume(leaf.shape) / volume(plan_.shape) *
                       std::pow(8.0 / 7, plan_.strassen_levels);
    add_dense_product(leaf, a, b, c, progress_);
  }

  const ProductPlan& plan_;
  Progress& progress_;
};

/// The operand itself if it is a dense matrix of Ring, or else a copy, which `storage` keeps.
template <class Ring>
ConstView in_ring(const Operand& operand, Side side, Matrix<Ring>& storage) {
  const auto* dense = std::get_if<ConstView>(&operand);
  if (dense != nullptr && dense->width == sizeof(Ring)) return *dense;
  storage = expand<Ring>(operand, side);
  return storage.view();
}

}  // namespace

void add_strassen_product(const ProductPlan& plan, const Operand& left, const Operand& right,
                          View result, Progress& progress) {
  with_width(result.width, [&]<class Entry>(Entry) {
    using Ring = Unsigned<sizeof(Entry)>;
    Matrix<Ring> a, b;
    Strassen<Ring>(plan, progress)
        .add(in_ring(left, Side::left, a), in_ring(right, Side::right, b), result,
             plan.strassen_levels);
  });
}

}  // namespace pathcount::matrix
