#pragma once

#include "command.hpp"

namespace pathcount::cli {

Command grid_command();

}  // namespace pathcount::cli
