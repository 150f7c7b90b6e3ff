// The commands that take a graph.
#pragma once

#include "command.hpp"

namespace pathcount::cli {

Command cycles_command();
Command walks_command();
Command paths_command();
Command stats_command();
Command clustering_command();
Command predict_command();
Command orbits_command();

}  // namespace pathcount::cli
