// The commands that take an array.
#pragma once

#include "command.hpp"

namespace pathcount::cli {

Command inversions_command();
Command equal_pairs_command();

}  // namespace pathcount::cli
