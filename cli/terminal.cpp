#include "byparts/cli/terminal.hpp"

#include <gmp.h>
#include <unistd.h>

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
std::atomic<bool> progress_shown = false;

/// Safe in a signal handler.
void write_error(std::string_view text) {
    [[maybe_unused]] const ssize_t ignored = ::write(STDERR_FILENO, text.data(), text.size());
}

void clear_progress() {
    if (progress_shown.exchange(false)) write_error("\r\x1B[K");
}

/// GMP cannot throw, and by default aborts.
void* or_leave(void* memory) {
    if (memory != nullptr) return memory;
    clear_progress();
    write_error("byparts: out of memory\n");
    ::_exit(2);
}

}  // namespace

void print(std::string_view text) {
    const std::lock_guard lock(screen);
    clear_progress();
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
        exact::fail("cannot write to standard output: {}", std::generic_category().message(errno));
    }
}

void tell(std::string_view message) {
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
