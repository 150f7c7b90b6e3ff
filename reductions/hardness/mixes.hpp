// Grids that refuse any operation outside a reduction's mix.
#pragma once

#include <initializer_list>
#include <pathcount/hardness.hpp>

namespace pathcount::hardness {

using reductions::GridMix;
using reductions::HardnessOptions;

/// Throws InputError, naming `problem` and what it allows, unless `mix` is among `allowed`.
void require_mix(GridMix mix, std::initializer_list<GridMix> allowed, const char* problem);

[[nodiscard]] GridOptions grid_options(GridMix mix, const HardnessOptions& options);

/// The cells of `grid` whose coordinate in `dimension` is `index`.
[[nodiscard]] Grid::Box slice(const Grid& grid, std::size_t dimension, std::int64_t index);

}  // namespace pathcount::hardness
