#include "byparts/cli/terminal.hpp"

#include <gmp.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <condition_variable>
#include <csignal>
#include <mutex>
#include <thread>

#include "byparts/core/fail.hpp"
#include "byparts/core/progress.hpp"

namespace byparts::cli {
namespace {

std::mutex screen;
thread_local Capture* capture = nullptr;
std::atomic<bool> progress_shown = false;

/// Safe in a signal handler.
void write_error(std::string_view text) {
    [[maybe_unused]] const ssize_t ignored = ::write(STDERR_FILENO, text.data(), text.size());
}

void clear_progress() {
    if (progress_shown.exchange(false)) write_error("\r\x1B[K");
}

std::string environment(const char* name) {
    const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe)
    return value != nullptr ? value : "";
}

/// The first of these marks in each line gets its colour.
std::string coloured(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 10> marks{
        {{": error: ", "1;31"},
         {": warning: ", "1;33"},
         {": note: ", "1;36"},
         {": exact\n", "1;32"},
         {": rounded\n", "1;32"},
         {": refuted\n", "1;31"},
         {": consistent", "1;33"},
         {", verified exact\n", "1;32"},
         {"  suspect ", "1;31"},
         {"  fails ", "31"}}};
    std::string result;
    while (!text.empty()) {
        std::string line(text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1));
        text.remove_prefix(line.size());
        for (const auto& [mark, colour] : marks) {
            const std::size_t start = line.find(mark);
            if (start == std::string::npos) continue;
            line.insert(start + mark.find_last_not_of(": \n") + 1, "\x1B[0m");
            line.insert(start + 2, fmt::format("\x1B[{}m", colour));
            break;
        }
        result += line;
    }
    return result;
}

/// GMP cannot throw, and by default aborts.
void* or_leave(void* memory) {
    if (memory != nullptr) return memory;
    clear_progress();
    write_error("byparts: out of memory\n");
    ::_exit(2);
}

}  // namespace

Capture::Capture() { capture = this; }
Capture::~Capture() { capture = nullptr; }

void offer_report(const std::function<std::string()>& text) {
    if (capture != nullptr) capture->report += text();
}

std::size_t terminal_width() {
    winsize size{};
    const long columns = std::strtol(environment("COLUMNS").c_str(), nullptr, 10);
    if (columns > 0) return static_cast<std::size_t>(columns);
    return ::ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 100;
}

void print_report(std::string_view text) {
    const bool is_plain = capture != nullptr || ::isatty(STDOUT_FILENO) == 0 ||
                          !environment("NO_COLOR").empty() || environment("TERM") == "dumb";
    print(is_plain ? std::string(text) : coloured(text));
}

void print(std::string_view text) {
    if (capture != nullptr) return void(capture->printed += text);
    const std::lock_guard lock(screen);
    clear_progress();
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
        exact::fail("cannot write to standard output: {}", std::generic_category().message(errno));
    }
}

void tell(std::string_view message) {
    if (capture != nullptr) return void(capture->told.emplace_back(message));
    const std::lock_guard lock(screen);
    clear_progress();
    write_error(fmt::format("byparts: {}\n", message));
}

void handle_signals() {
    // A shell stops its loop or script only if the command has died of the signal.
    const auto interrupt = [](int) {
        clear_progress();
        write_error("byparts: interrupted\n");
        std::signal(SIGINT, SIG_DFL);
        std::raise(SIGINT);
    };
    if (std::signal(SIGINT, interrupt) == SIG_IGN) std::signal(SIGINT, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);  // so that the write fails, and says why
    mp_set_memory_functions(
        [](std::size_t size) { return or_leave(std::malloc(size)); },
        [](void* old, std::size_t, std::size_t size) { return or_leave(std::realloc(old, size)); }, nullptr);
}

struct ProgressDisplay::Ticker {
    std::string step = "working";
    bool finished = false;
    std::condition_variable wake;
    std::thread thread;

    void run() {
        using namespace std::chrono_literals;
        const auto start = std::chrono::steady_clock::now();
        std::unique_lock lock(screen);
        for (auto pause = 1000ms; !wake.wait_for(lock, pause, [this] { return finished; }); pause = 200ms) {
            progress_shown = true;
            write_error(
                fmt::format("\r\x1B[K{:.66} ({} s)", step, (std::chrono::steady_clock::now() - start) / 1s));
        }
        clear_progress();
    }
};

ProgressDisplay::ProgressDisplay() {
    if (::isatty(STDERR_FILENO) == 0) return;
    ticker_ = std::make_unique<Ticker>();
    exact::on_progress([this](const std::string& step) {
        const std::lock_guard lock(screen);
        ticker_->step = step;
    });
    // The new thread takes no signals, so that holding them back in this one holds them back altogether.
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    ticker_->thread = std::thread([this] { ticker_->run(); });
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

ProgressDisplay::~ProgressDisplay() {
    if (!ticker_) return;
    exact::on_progress({});
    {
        const std::lock_guard lock(screen);
        ticker_->finished = true;
    }
    ticker_->wake.notify_one();
    ticker_->thread.join();
}

}  // namespace byparts::cli
