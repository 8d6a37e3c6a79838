// Standard output, messages, progress and Ctrl-C.
#pragma once

#include <memory>
#include <string_view>

namespace byparts::cli {

/// Writes to standard output. Throws InputError if that fails.
void print(std::string_view text);

/// One line on standard error.
void tell(std::string_view message);

/// Ctrl-C then clears the progress line, and ends the process by its signal. Files are written with it held
/// back, so none is left half done.
void handle_signals();

/// While it lives, work that has taken over a second shows its latest step, if standard error is a terminal.
class ProgressDisplay {
  public:
    ProgressDisplay();
    ProgressDisplay(const ProgressDisplay&) = delete;
    ProgressDisplay& operator=(const ProgressDisplay&) = delete;
    ~ProgressDisplay();

  private:
    struct Ticker;
    std::unique_ptr<Ticker> ticker_;
};

}  // namespace byparts::cli
