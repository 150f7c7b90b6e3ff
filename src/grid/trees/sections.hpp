// A grid cut in all dimensions but the last, with one line for each cross-section.
#pragma once

#include <array>

#include "grid/core/box.hpp"

namespace pathcount::grid {

template <class Line>
class Sections {
 public:
  Sections(BoxView bounds, Line line) : bounds_(bounds), cut_dimensions_(bounds.size() - 1) {
    for (std::size_t i = 0; i < cut_dimensions_; ++i) cuts_[i] = {bounds[i].lo, bounds[i].hi};
    lines_.push_back(std::move(line));
  }

  [[nodiscard]] std::size_t size() const { return lines_.size(); }

  /// Copies each line that `x` divides, then calls divide(lower, lower_box, upper, upper_box).
  template <class Divide>
  void cut(std::size_t dimension, std::int64_t x, const Divide& divide) {
    Vector<std::int64_t>& cuts = cuts_[dimension];
    const std::size_t above = count_below(cuts, x);
    if (cuts[above] == x) return;
    const Range strip{cuts[above - 1], cuts[above]};

    // Lines are in row-major order: runs of `stride` share their piece of this dimension.
    std::size_t stride = 1;
    for (std::size_t i = dimension + 1; i < cut_dimensions_; ++i) stride *= cuts_[i].size() - 1;
    const std::size_t period = stride * (cuts.size() - 1);
    Vector<Line> grown;
    grown.reserve(lines_.size() + lines_.size() / period * stride);
    for (std::size_t first = 0; first < lines_.size(); first += period) {
      const auto take = [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) grown.push_back(std::move(lines_[first + i]));
      };
      take(0, above * stride);
      for (std::size_t i = 0; i < stride; ++i) grown.push_back(grown[grown.size() - stride]);
      take(above * stride, period);
    }
    lines_ = std::move(grown);
    cuts.insert(cuts.begin() + static_cast<std::ptrdiff_t>(above), x);

    for_each(bounds_.with(dimension, {strip.lo, x}), [&](Line& lower, const Box& box) {
      divide(lower, box, *(&lower + stride), box.with(dimension, {x, strip.hi}));
    });
  }

  /// Calls visit(line, the line's whole box) for each line that meets `box`.
  template <class Visit>
  void for_each(BoxView box, const Visit& visit) {
    Box pieces(box);
    std::array<std::int64_t, max_dimensions> at{};
    for (std::size_t i = 0; i < cut_dimensions_; ++i) {
      pieces[i] = pieces_meeting(cuts_[i], box[i]);
      at[i] = pieces[i].lo;
    }
    Box line_box = bounds_;
    for (bool more = true; more;) {
      std::size_t index = 0;
      for (std::size_t i = 0; i < cut_dimensions_; ++i) {
        index = index * (cuts_[i].size() - 1) + at[i];
        line_box[i] = {cuts_[i][at[i]], cuts_[i][at[i] + 1]};
      }
      visit(lines_[index], line_box);
      more = false;
      for (std::size_t i = cut_dimensions_; !more && i-- > 0;) {
        more = ++at[i] < pieces[i].hi;
        if (!more) at[i] = pieces[i].lo;
      }
    }
  }

 private:
  Box bounds_;
  std::size_t cut_dimensions_;
  std::array<Vector<std::int64_t>, max_dimensions> cuts_;
  Vector<Line> lines_;
};

}  // namespace pathcount::grid
