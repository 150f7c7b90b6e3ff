// Runs the built command, with pipes for its three streams.
#pragma once

#include <sys/types.h>

#include <string>
#include <string_view>
#include <vector>

#include "scratch.hpp"
#include "testing.hpp"

namespace pathcount::testing {

struct Outcome {
  /// The exit status, or minus the signal that ended it.
  int status = 0;
  std::string out;
  std::string err;
};

/// A running command. Each wait throws std::runtime_error after a minute of silence.
class Program {
 public:
  /// With `terminal`, standard error is a pseudo-terminal.
  explicit Program(const std::vector<std::string>& arguments, bool terminal = false);
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  ~Program();

  void send(std::string_view text);
  /// The next line of output without its end, or "" if the output ends first.
  std::string read_line();
  /// Sends a line and waits for one.
  std::string ask(const std::string& line);
  /// Stops listening, as `head` does.
  void close_output();
  void signal(int number) const;
  /// Waits for it to end by itself. `out` has what read_line has not taken.
  Outcome wait();
  /// Ends its input first.
  Outcome finish();

 private:
  /// Moves bytes in whichever directions are ready.
  void exchange(std::string_view& to_send);

  pid_t process_ = -1;
  int in_ = -1;
  int out_ = -1;
  int err_ = -1;
  Outcome outcome_;
};

/// Runs `pathcount arguments...` with `input` on its standard input.
Outcome run(const std::vector<std::string>& arguments, std::string_view input = "");

}  // namespace pathcount::testing
