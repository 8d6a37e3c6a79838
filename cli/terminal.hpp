// Standard output, messages, progress and Ctrl-C.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace byparts::cli {

/// Writes to standard output. Throws InputError if that fails.
void print(std::string_view text);

/// The same for a report. On a terminal its verdicts and headings get colour, unless NO_COLOR is set.
void print_report(std::string_view text);

/// COLUMNS, or else that of the terminal, or else 100.
std::size_t terminal_width();

/// While it lives, it takes what this thread would print and tell.
class Capture {
  public:
    Capture();
    Capture(const Capture&) = delete;
    Capture& operator=(const Capture&) = delete;
    ~Capture();

    std::string printed;
    std::string report;  ///< For a person, where `printed` is JSON.
    std::vector<std::string> told;
};

/// Only a capture asks for the text.
void offer_report(const std::function<std::string()>& text);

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
