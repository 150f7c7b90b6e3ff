#pragma once

#include <cstdint>

namespace pathcount::trellis {

/// What counts a trellis's inversions: a table for each block of the arrays, or the walk engine.
enum class ChainEnd : std::uint8_t { cheapest, blocks, walks };

}  // namespace pathcount::trellis
