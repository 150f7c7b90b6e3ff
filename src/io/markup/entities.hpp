// Characters that are spelled as in HTML, such as "&eacute;" and "&#233;".
#pragma once

#include <string>
#include <string_view>

namespace pathcount::io {

/// Knows the names of HTML 4, and "&apos;". Anything else stays as it is.
[[nodiscard]] std::string without_entities(std::string_view text);

}  // namespace pathcount::io
