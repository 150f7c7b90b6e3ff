#pragma once

#include <string>

namespace pathcount::cli {

/// From now on, a signal that ends the program first removes `temporary_path`, if that is not
/// empty. It also waits while the calling thread holds signals back, as ResultWriter::finish does
/// to put a file in place. Signals that are ignored or handled already stay so.
void end_cleanly_on_signals(const std::string& temporary_path);

}  // namespace pathcount::cli
