// The release that these headers belong to. The build and the packages take their version from
// here.
#pragma once

#include <string_view>

namespace pathcount {

/// "major.minor.patch".
[[nodiscard]] constexpr std::string_view version() {
  return "1.0.0";
}

}  // namespace pathcount
